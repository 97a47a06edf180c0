// For the tests of packages, which have no dependencies of their own.
export { default as compression } from 'compression';
export { default as express } from 'express';
export { default as fastify } from 'fastify';
export { HttpsProxyAgent } from 'https-proxy-agent';
export { default as multer } from 'multer';
