// An entry of its own, as these are slow to load.
export * from './http/clients.js';
export * from './http/libraries.js';
export * from './http/proxy-agents.js';
export * from './http/undici.js';
