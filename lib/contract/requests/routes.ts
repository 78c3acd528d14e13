import { wrapped } from '../answers.ts';
import { PageQuery } from '../paging.ts';
import type { Routes } from '../route.ts';
import { NewFileRequest } from './requests.ts';
import { FileRequest, FileRequests, RequestTerms } from './responses.ts';

export const requests = {
  createRequest: {
    methods: ['POST'],
    path: '/api/requests',
    needs: 'full',
    summary: 'Let someone with no account send files into a folder',
    json: NewFileRequest,
    responses: { 201: wrapped(FileRequest) },
  },
  listRequests: {
    methods: ['GET'],
    path: '/api/requests',
    needs: 'full',
    summary: 'List your upload requests, newest first',
    query: PageQuery,
    responses: { 200: FileRequests },
  },
  closeRequest: {
    methods: ['DELETE'],
    path: '/api/requests/{requestId}',
    needs: 'full',
    summary: 'Close an upload request, and end its open uploads',
    responses: { 200: wrapped(FileRequest) },
  },
  requestPage: {
    methods: ['GET', 'HEAD'],
    path: '/r/{token}',
    needs: 'nothing',
    summary: "Open an upload request's link: a page for browsers, its terms for those who accept JSON",
    responses: { 200: ['text/html', wrapped(RequestTerms)] },
  },
} as const satisfies Routes;
