import * as z from 'zod/mini';
import type { Routes } from '../route.ts';
import { Health } from './responses.ts';

export const site = {
  health: {
    methods: ['GET', 'HEAD'],
    path: '/api/health',
    needs: 'nothing',
    summary: 'Say that the API is up',
    responses: { 200: Health },
  },
  openApi: {
    methods: ['GET'],
    path: '/api/openapi.json',
    needs: 'nothing',
    summary: 'Get this document',
    responses: { 200: z.looseObject({ openapi: z.string() }) },
  },
  webPage: {
    methods: ['GET', 'HEAD'],
    path: '/',
    needs: 'nothing',
    summary: 'Get the web page',
    responses: { 200: 'text/html' },
  },
  webAsset: {
    methods: ['GET', 'HEAD'],
    path: '/assets/{name}',
    needs: 'nothing',
    summary: 'Get a script, style sheet or icon of the page',
    responses: { 200: '*/*' },
  },
} as const satisfies Routes;
