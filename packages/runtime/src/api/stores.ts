export type { SharedRedis } from '../stores/shared-redis';
