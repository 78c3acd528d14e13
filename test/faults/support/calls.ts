const READS = /^(Get|BatchGet|Query|Scan|Head|List)/;

export const isRead = ({ operation }) => READS.test(operation);

/** The kinds of item that a DynamoDB call names, by the first word of each key. */
function subjectsOf(input) {
  if (input.IndexName) return ['due'];
  const found = [...JSON.stringify(input).matchAll(/"(?:sk|:prefix)":\{"S":"([A-Z]+)/g)];
  return [...new Set(found.map(([, word]) => word.toLowerCase()))].sort();
}

/** Names a call so that another run finds it again, such as `revert Query head` or `upload PutObject`. */
export function nameOf({ function: caller, service, operation, input }) {
  return [caller, operation, ...(service === 'dynamodb' ? subjectsOf(input) : [])].join(' ');
}

/**
 * Runs `start`, stops the first call whose name matches before it takes effect, runs `meanwhile`, and
 * lets the call go on. Gives the results of both.
 */
export async function interleave(stack, pattern, start, meanwhile) {
  const reached = Promise.withResolvers();
  const resumed = Promise.withResolvers();
  let isReached = false;
  const { stop } = stack.intercept((call) => {
    if (isReached || call.presigned || !pattern.test(nameOf(call))) return undefined;
    isReached = true;
    reached.resolve();
    return resumed.promise;
  });
  try {
    const first = start();
    await Promise.race([reached.promise, first]);
    if (!isReached) throw new Error(`No call matched ${pattern}.`);
    const second = await meanwhile();
    resumed.resolve();
    return [await first, second];
  } finally {
    resumed.resolve();
    stop();
  }
}
