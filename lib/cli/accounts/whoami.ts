import { formatSize } from '../../wording/figures.ts';
import { Command } from '../command/command.ts';
import { formatTable } from '../terminal/format.ts';
import { output } from '../terminal/output.ts';

export const whoami = new Command('whoami')
  .description('show your account and how much it holds')
  .examples('strata whoami')
  .runSignedIn(async (client) => {
    const me = await client.me();
    const { quota, maxFileSize } = me.plan;
    const rows = [
      ['Server', client.url],
      ['User', me.admin ? `${me.username} (administrator)` : me.username],
      ['Stored', `${formatSize(me.usedBytes)}${quota === null ? '' : ` of ${formatSize(quota)}`}`],
      ...(me.reservedBytes > 0 ? [['Open uploads', formatSize(me.reservedBytes)]] : []),
      ['Largest file', formatSize(maxFileSize)],
      ...(me.anyType ? [['File types', 'any']] : []),
    ];
    output.result({ url: client.url, ...me }, formatTable(rows));
  });
