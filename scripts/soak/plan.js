/** Far below the number of clients: on a busy machine, over half are yet to be accepted or routed. */
export const CAP = 25;
export const CLIENTS_AT_ONCE = 100;
export const IDLE_TIMEOUT = 2_500;
export const PREFACE = 'ECHO/1\n';
