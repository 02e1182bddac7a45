import { DuckDBInstance } from '@duckdb/node-api';

let connecting;

/** The rows of a query, as plain values. It installs no extension: Parquet is built in. */
export async function query(sql) {
  connecting ??= DuckDBInstance.create(':memory:', { threads: '1', autoinstall_known_extensions: 'false' }).then(
    (database) => database.connect(),
  );
  const rows = (await (await connecting).runAndReadAll(sql)).getRowsJS();
  return rows.map((row) => row.map((value) => (typeof value === 'bigint' ? Number(value) : value)));
}
