import { settingNamed, withSetting } from '../engine/runtime/settings.ts';
import type { ReaderControls } from '../engine/runtime/settings.ts';
import type { Connection } from './connection.ts';

/** Settings for the jobs that follow. `docs/dataframes.md` lists them. */
export class RuntimeConfig {
  readonly #connection: Connection;

  /** @internal */
  constructor(connection: Connection) {
    this.#connection = connection;
  }

  get(key: string): string | number | boolean {
    return this.#connection.settings[settingNamed(key)];
  }

  set(key: string, value: string | number | boolean): void {
    this.#connection.settings = withSetting(this.#connection.settings, key, value);
  }

  /** @internal Has the readers' warnings and errors name a page's controls. */
  setReaderControls(readerControls: ReaderControls): void {
    this.#connection.settings = { ...this.#connection.settings, readerControls };
  }
}
