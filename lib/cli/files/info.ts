import { formatSize } from '../../wording/figures.ts';
import { Command } from '../command/command.ts';
import { fileIdOf } from '../remote/files.ts';
import { adviseIfInFolderLink, adviseIfUnpublished } from '../reports/changes.ts';
import { accessOf, linkEndOf } from '../reports/files.ts';
import { formatTable, formatTime } from '../terminal/format.ts';
import { output } from '../terminal/output.ts';

export const info = new Command('info')
  .description("show a file's details and who has access")
  .argument('<file>')
  .examples('strata info report.pdf')
  .runSignedIn(async (client, [reference = '']) => {
    const fileId = await fileIdOf(client, reference);
    const file = await client.getMetadata(fileId, { password: process.env.STRATA_PASSWORD });
    const collaborators = file.role === 'OWNER' ? await client.listCollaborators(fileId) : [];
    // A collaborator on the file alone cannot see its folder.
    const folder = file.folderId && (await client.getFolder(file.folderId).catch(() => undefined));
    const rows = [
      ['Name', file.name],
      ...(folder && file.path ? [['Path', `${folder.name}/${file.path}`]] : []),
      ['Id', file.id],
      ['Version', String(file.versionNumber)],
      ['Size', formatSize(file.size)],
      ['Type', file.mimeType],
      ['SHA-256', file.sha256 ?? ''],
      ['Created', formatTime(file.createdAt)],
      ['Deleted on', formatTime(file.expiresAt)],
      ['Access', accessOf(file)],
      ['Link', file.url],
      ['Link ends', linkEndOf(file)],
      ['Downloads', `${file.downloads}${file.maxDownloads === null ? '' : ` of ${file.maxDownloads}`}`],
      ...collaborators.map(({ username, role }) => ['Shared with', `${username} (${role.toLowerCase()})`]),
    ];
    output.result({ ...file, collaborators }, formatTable(rows));
    await adviseIfUnpublished(client, file);
    await adviseIfInFolderLink(client, file);
  });
