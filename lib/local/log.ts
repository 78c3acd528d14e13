export type Log = (line: string) => void;

/** In the shape of the functions' own log lines, so that one search finds both. */
export const errorLine = (message: string, functionName?: string): string =>
  JSON.stringify({ level: 'ERROR', function_name: functionName, message });

export const infoLine = (message: string): string => JSON.stringify({ level: 'INFO', message });
