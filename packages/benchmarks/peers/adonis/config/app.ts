import { randomBytes } from 'node:crypto';
import { Secret } from '@adonisjs/core/helpers';
import { defineConfig } from '@adonisjs/core/http';

export const appKey = new Secret(randomBytes(24).toString('base64url'));
export const http = defineConfig({ cookie: {} });
