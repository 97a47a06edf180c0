export const CAP = 50;
export const CLIENTS_AT_ONCE = 100;
export const IDLE_TIMEOUT = 2_500;
export const PREFACE = 'ECHO/1\n';
