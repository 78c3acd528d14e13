import * as z from 'zod/mini';
import { User } from '../accounts/responses.ts';
import { Message } from '../answers.ts';
import { PageQuery } from '../paging.ts';
import type { Routes } from '../route.ts';
import { CheckRequest, NewUserRequest, PruneRequest, RetentionRequest, UserChanges } from './requests.ts';
import { ChangedUser, CheckReport, NewUser, PruneReport, RetentionReport } from './responses.ts';

export const admin = {
  listUsers: {
    methods: ['GET'],
    path: '/api/admin/users',
    needs: 'admin',
    summary: 'List users',
    query: PageQuery,
    responses: { 200: z.array(User) },
  },
  createUser: {
    methods: ['POST'],
    path: '/api/admin/users',
    needs: 'admin',
    summary: 'Add a user',
    json: NewUserRequest,
    responses: { 201: NewUser },
  },
  updateUser: {
    methods: ['PATCH'],
    path: '/api/admin/users/{username}',
    needs: 'admin',
    summary: "Change a user's plan, disable them or reset their tokens",
    json: UserChanges,
    responses: { 200: ChangedUser },
  },
  takeDownFile: {
    methods: ['DELETE'],
    path: '/api/admin/files/{fileId}',
    needs: 'admin',
    summary: "Delete anyone's file, without reading it",
    responses: { 200: Message },
  },
  pruneNow: {
    methods: ['POST'],
    path: '/api/admin/prune',
    needs: 'admin',
    summary: 'Remove what is due now',
    json: PruneRequest,
    responses: { 200: PruneReport },
  },
  applyRetention: {
    methods: ['POST'],
    path: '/api/admin/retention',
    needs: 'admin',
    summary: 'Give one batch of never-expiring versions their curve expiry; a dry run by default',
    json: RetentionRequest,
    responses: { 200: RetentionReport },
  },
  check: {
    methods: ['POST'],
    path: '/api/admin/check',
    needs: 'admin',
    summary: 'Compare one batch of the table and the bucket',
    json: CheckRequest,
    responses: { 200: CheckReport },
  },
} as const satisfies Routes;
