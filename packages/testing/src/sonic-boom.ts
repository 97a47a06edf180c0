export { SonicBoom } from 'sonic-boom';
