// dynalite ships no types. These cover the parts of it that are called in-process.

declare module 'dynalite/validations/index.js' {
  const validations: {
    checkTypes(input: object, types: object): object;
    checkValidations(input: object, types: object, custom: unknown, store: object): void;
  };
  export default validations;
}

declare module 'dynalite/db/index.js' {
  const db: {
    MAX_SIZE: number;
    createKey(item: object, table: object): string;
    itemSize(item: object): number;
    validateKey(key: object, table: object): Error | undefined;
    validateItem(item: object, table: object): Error | undefined;
    getIndexActions(
      indexes: object[],
      oldItem: null,
      newItem: object,
      table: object,
    ): { puts: { index: string; key: string; item: object }[] };
  };
  export default db;
}
