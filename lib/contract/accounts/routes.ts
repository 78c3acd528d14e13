import * as z from 'zod/mini';
import { Message } from '../answers.ts';
import type { Routes } from '../route.ts';
import { SessionRequest, TokenRequest } from './requests.ts';
import { Me, NewToken, Session, TokenInfo } from './responses.ts';

export const accounts = {
  me: {
    methods: ['GET'],
    path: '/api/me',
    needs: 'read',
    summary: 'Describe your account',
    responses: { 200: Me },
  },
  startSession: {
    methods: ['POST'],
    path: '/api/session',
    needs: 'nothing',
    summary: 'Trade a token for a session cookie',
    json: SessionRequest,
    responses: { 200: Session },
  },
  endSession: {
    methods: ['DELETE'],
    path: '/api/session',
    needs: 'nothing',
    summary: 'End the session',
    responses: { 200: Message },
  },
  listTokens: {
    methods: ['GET'],
    path: '/api/tokens',
    needs: 'full',
    summary: 'List your tokens',
    responses: { 200: z.array(TokenInfo) },
  },
  createToken: {
    methods: ['POST'],
    path: '/api/tokens',
    needs: 'full',
    summary: 'Make a token, shown once',
    json: TokenRequest,
    responses: { 201: NewToken },
  },
  revokeToken: {
    methods: ['DELETE'],
    path: '/api/tokens/{tokenId}',
    needs: 'full',
    summary: 'Revoke a token and its sessions',
    responses: { 200: Message },
  },
} as const satisfies Routes;
