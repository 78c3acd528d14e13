import { wrapped } from '../answers.ts';
import type { Routes } from '../route.ts';
import { ChangesQuery, NewSnapshotRequest, SnapshotChanges, SnapshotsQuery } from './requests.ts';
import { Changes, Snapshot, Snapshots } from './responses.ts';
export const history = {
  listChanges: {
    methods: ['GET'],
    path: '/api/folders/{folderId}/changes',
    needs: 'read',
    summary: "List a folder's changes, newest first, or follow them",
    query: ChangesQuery,
    responses: { 200: Changes },
  },
  createSnapshot: {
    methods: ['POST'],
    path: '/api/folders/{folderId}/snapshots',
    needs: 'write',
    summary: 'Take or begin a snapshot of a folder',
    json: NewSnapshotRequest,
    responses: { 200: wrapped(Snapshot), 201: wrapped(Snapshot) },
  },
  listSnapshots: {
    methods: ['GET'],
    path: '/api/folders/{folderId}/snapshots',
    needs: 'read',
    summary: "List a folder's snapshots, newest first",
    query: SnapshotsQuery,
    responses: { 200: Snapshots },
  },
  updateSnapshot: {
    methods: ['PATCH'],
    path: '/api/folders/{folderId}/snapshots/{snapshotId}',
    needs: 'write',
    summary: 'Finish or name a snapshot',
    json: SnapshotChanges,
    responses: { 200: wrapped(Snapshot) },
  },
} as const satisfies Routes;
