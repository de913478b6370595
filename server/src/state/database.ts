import type { Kysely, Transaction } from "kysely";
import type { Tables } from "./tables.ts";

/** What differs from one database to another. */
export interface Database {
  readonly db: Kysely<Tables>;
  /** A durable transaction. Only one runs at a time, across all servers on this state. */
  write<T>(work: (tx: Transaction<Tables>) => Promise<T>): Promise<T>;
  /** Undefined while anyone holds that name. A lock ends with its process, however that ends. */
  tryLock(name: string): Promise<Lock | undefined>;
  close(): Promise<void>;
}

export interface Lock {
  /** `retire` says that the name guards nothing from now on, so its traces may go. */
  release(options?: { retire: boolean }): Promise<void>;
}
