import * as z from 'zod/mini';
import { wrapped } from '../answers.ts';
import { FileInfo } from '../files/responses.ts';
import { DOWNLOAD } from '../files/routes.ts';
import { PageQuery } from '../paging.ts';
import { IDEMPOTENCY, PASSWORD, type Routes } from '../route.ts';
import { UploadTicket } from '../uploads/responses.ts';
import {
  AcceptRequest,
  CollaboratorRequest,
  PasswordRequest,
  SuggestionForm,
  SuggestionRequest,
} from './requests.ts';
import { Accepted, Collaborator, SharedFiles, Suggestion } from './responses.ts';

export const sharing = {
  download: {
    methods: ['GET', 'HEAD', 'POST'],
    path: '/api/files/{fileId}/download',
    needs: 'link',
    summary: 'Download a shared file',
    json: PasswordRequest,
    ...DOWNLOAD,
  },
  shareLink: {
    methods: ['GET', 'HEAD', 'POST'],
    path: '/s/{fileId}/{name}',
    needs: 'link',
    summary: 'Open a share link: a page for browsers, the file for other clients',
    ...DOWNLOAD,
    json: PasswordRequest,
    responses: { ...DOWNLOAD.responses, 200: ['text/html', ...DOWNLOAD.responses[200]] },
  },
  listShared: {
    methods: ['GET'],
    path: '/api/files/shared',
    needs: 'read',
    summary: 'List the files that others share with you',
    query: PageQuery,
    responses: { 200: SharedFiles },
  },
  listCollaborators: {
    methods: ['GET'],
    path: '/api/files/{fileId}/collaborators',
    needs: 'read',
    summary: "List a file's collaborators",
    responses: { 200: wrapped(z.array(Collaborator)) },
  },
  setCollaborator: {
    methods: ['POST'],
    path: '/api/files/{fileId}/collaborators',
    needs: 'full',
    summary: 'Add a collaborator or change their role',
    json: CollaboratorRequest,
    responses: { 200: wrapped(Collaborator) },
  },
  removeCollaborator: {
    methods: ['DELETE'],
    path: '/api/files/{fileId}/collaborators/{username}',
    needs: 'full',
    summary: 'Remove a collaborator',
    responses: { 200: wrapped(Collaborator) },
  },
  listAwaiting: {
    methods: ['GET'],
    path: '/api/suggestions',
    needs: 'read',
    summary: 'List your files that have suggestions waiting',
    responses: { 200: wrapped(z.array(FileInfo)) },
  },
  listSuggestions: {
    methods: ['GET'],
    path: '/api/files/{fileId}/suggestions',
    needs: 'read',
    summary: 'List waiting suggestions: all for the owner, your own for anyone else',
    headers: PASSWORD,
    responses: { 200: wrapped(z.array(Suggestion)) },
  },
  suggest: {
    methods: ['POST'],
    path: '/api/files/{fileId}/suggestions',
    needs: 'write',
    summary: 'Propose new content for a file',
    headers: [...IDEMPOTENCY, ...PASSWORD],
    json: SuggestionRequest,
    form: SuggestionForm,
    responses: {
      200: wrapped(Suggestion),
      202: z.extend(wrapped(UploadTicket), UploadTicket.shape),
    },
  },
  getSuggestion: {
    methods: ['GET', 'HEAD'],
    path: '/api/files/{fileId}/suggestions/{suggestionId}',
    needs: 'read',
    summary: "Download a suggestion's bytes",
    ...DOWNLOAD,
  },
  acceptSuggestion: {
    methods: ['POST'],
    path: '/api/files/{fileId}/suggestions/{suggestionId}/accept',
    needs: 'full',
    summary: 'Make a suggestion the latest version',
    json: AcceptRequest,
    responses: { 200: wrapped(Accepted) },
  },
  deleteSuggestion: {
    methods: ['DELETE'],
    path: '/api/files/{fileId}/suggestions/{suggestionId}',
    needs: 'full',
    summary: 'Decline or withdraw a suggestion',
    responses: { 200: wrapped(Suggestion) },
  },
} as const satisfies Routes;
