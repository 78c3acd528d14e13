import * as z from 'zod/mini';
import { Message, wrapped } from '../answers.ts';
import { IDEMPOTENCY, PASSWORD, type Routes } from '../route.ts';
import {
  DeleteQuery,
  DownloadQuery,
  ExpiryRequest,
  FileChanges,
  FilesQuery,
  RevertRequest,
  ThumbnailQuery,
  VersionsQuery,
} from './requests.ts';
import { DownloadLink, FileInfo, FileRow, Uploaded, Version, VersionExpiry } from './responses.ts';

/** What every route that gives bytes takes and answers. */
export const DOWNLOAD = {
  query: DownloadQuery,
  headers: [...PASSWORD, 'If-None-Match', 'If-Match', 'Range', 'If-Range'],
  responses: {
    200: ['application/octet-stream', DownloadLink],
    206: 'application/octet-stream',
    302: 'text/plain',
    304: null,
  },
} as const;

export const files = {
  listFiles: {
    methods: ['GET'],
    path: '/api/files',
    needs: 'read',
    summary: 'List your files, newest first',
    query: FilesQuery,
    responses: { 200: z.array(FileRow) },
  },
  getFile: {
    methods: ['GET', 'HEAD'],
    path: '/api/files/{fileId}',
    needs: 'link',
    summary: 'Download the latest version',
    ...DOWNLOAD,
  },
  getMetadata: {
    methods: ['GET'],
    path: '/api/files/{fileId}/metadata',
    needs: 'link',
    summary: 'Describe a file',
    headers: PASSWORD,
    responses: { 200: wrapped(FileInfo) },
  },
  thumbnail: {
    methods: ['GET', 'HEAD'],
    path: '/api/files/{fileId}/thumbnail',
    needs: 'link',
    summary: "Get a picture's thumbnail or screen-sized preview",
    query: ThumbnailQuery,
    headers: [...PASSWORD, 'If-None-Match'],
    responses: { 200: 'image/webp', 304: null },
  },
  updateFile: {
    methods: ['PATCH'],
    path: '/api/files/{fileId}',
    needs: 'write',
    summary: "Change a file's name, share settings or end",
    json: FileChanges,
    responses: { 200: wrapped(FileInfo) },
  },
  deleteFile: {
    methods: ['DELETE'],
    path: '/api/files/{fileId}',
    needs: 'full',
    summary: 'Delete a file and all its versions',
    query: DeleteQuery,
    headers: ['Prefer'],
    responses: { 200: Message, 204: null },
  },
  setFileExpiry: {
    methods: ['POST'],
    path: '/api/files/{fileId}/expiry',
    needs: 'full',
    summary: 'Set when the whole file ends',
    json: ExpiryRequest,
    responses: { 200: wrapped(FileInfo) },
  },
  clearFileExpiry: {
    methods: ['DELETE'],
    path: '/api/files/{fileId}/expiry',
    needs: 'full',
    summary: "Clear the whole file's expiry",
    responses: { 200: wrapped(FileInfo) },
  },
  listVersions: {
    methods: ['GET'],
    path: '/api/files/{fileId}/versions',
    needs: 'read',
    summary: "List a file's versions",
    query: VersionsQuery,
    responses: { 200: z.array(Version) },
  },
  getVersion: {
    methods: ['GET', 'HEAD'],
    path: '/api/files/{fileId}/versions/{versionId}',
    needs: 'read',
    summary: 'Download one version',
    ...DOWNLOAD,
  },
  deleteVersion: {
    methods: ['DELETE'],
    path: '/api/files/{fileId}/versions/{versionId}',
    needs: 'full',
    summary: 'Delete one version',
    responses: { 200: Message },
  },
  updateVersion: {
    methods: ['PATCH'],
    path: '/api/files/{fileId}/versions/{versionId}',
    needs: 'full',
    summary: "Set or clear any version's own expiry",
    json: ExpiryRequest,
    responses: { 200: Version },
  },
  revert: {
    methods: ['POST'],
    path: '/api/files/{fileId}/versions/{versionId}/revert',
    needs: 'write',
    summary: "Make a new version with an old one's name and bytes",
    headers: IDEMPOTENCY,
    json: RevertRequest,
    responses: { 200: Uploaded },
  },
  setVersionExpiry: {
    methods: ['PATCH'],
    path: '/api/files/{fileId}/expiration',
    needs: 'full',
    summary: "Set or clear the latest version's expiry",
    json: ExpiryRequest,
    responses: { 200: VersionExpiry },
  },
} as const satisfies Routes;
