export {
  ClusterThrottle,
  type ClusterThrottleOptions,
  serveThrottles,
} from './cluster/cluster-throttle.ts';
