import { invalidArgument } from '../common/arguments.ts';
import { suggest } from '../common/suggest.ts';
import {
  DEFAULT_SETTINGS,
  SETTING_KEYS,
  settingNamed,
  withSetting,
} from '../engine/runtime/settings.ts';
import type { ReaderControls } from '../engine/runtime/settings.ts';
import { describeJs } from '../engine/types/values/from-js.ts';
import type { Connection } from './connection.ts';
import { checkSparkSetting, obeyedSettings, SPARK_KEYS, sparkDefault } from './spark-settings.ts';

/** Any other key may be set, as in Spark. A slip in one of the engine's must not pass for obeyed. */
function isEngineKey(key: string): boolean {
  if (typeof key !== 'string')
    throw invalidArgument(
      `A setting cannot be named ${describeJs(key)}. Give its key as a string.`,
    );
  const start = `${key.toLowerCase()}.`;
  return (
    start.startsWith('percik.') ||
    SETTING_KEYS.some((own) => `${own.toLowerCase()}.`.startsWith(start))
  );
}

/** Settings for the jobs that follow. `docs/dataframes.md` lists them. */
export class RuntimeConfig {
  readonly #connection: Connection;
  /** Each that has been set, as it was given. */
  readonly #given = new Map<string, string>();

  /** @internal */
  constructor(connection: Connection) {
    this.#connection = connection;
  }

  /** The engine's own settings come as numbers and flags. */
  get(
    key:
      | `percik.${string}`
      | 'spark.driver.maxResultSize'
      | 'spark.sql.ansi.enabled'
      | 'spark.sql.files.maxPartitionBytes',
  ): number | boolean;
  /** Most others come as text. */
  get(key: string): string | number | boolean;
  /** `fallback` is for a key that has not been set. */
  get<Fallback>(key: string, fallback: Fallback): string | number | boolean | Fallback;
  get(key: string, ...fallback: unknown[]): unknown {
    if (fallback.length > 0 && !this.#given.has(key)) return fallback[0];
    if (isEngineKey(key)) return this.#connection.settings[settingNamed(key)];
    const value = this.textOf(key);
    if (value !== undefined) return value;
    const keys = [...SETTING_KEYS, ...this.#given.keys(), ...SPARK_KEYS];
    throw invalidArgument(`The setting "${key}" has not been set. ${suggest(key, keys)}`);
  }

  /** @internal As SET shows it. */
  textOf(key: string): string | undefined {
    return this.#given.get(key) ?? (isEngineKey(key) ? String(this.get(key)) : sparkDefault(key));
  }

  /** Those that have been set, as text. */
  get getAll(): Record<string, string> {
    return Object.fromEntries(this.#given);
  }

  set(key: string, value: string | number | boolean): void {
    if (!['string', 'number', 'boolean'].includes(typeof value)) {
      throw invalidArgument(
        `The setting "${key}" cannot be ${describeJs(value)}. Give a string, a number or a flag.`,
      );
    }
    if (isEngineKey(key))
      this.#connection.settings = withSetting(this.#connection.settings, key, value);
    else checkSparkSetting(key, String(value));
    this.#given.set(key, String(value));
    this.#obey();
  }

  /** Gives a setting its default again. */
  unset(key: string): void {
    if (isEngineKey(key)) {
      const setting = settingNamed(key);
      this.#connection.settings = {
        ...this.#connection.settings,
        [setting]: DEFAULT_SETTINGS[setting],
      };
    }
    this.#given.delete(key);
    this.#obey();
  }

  #obey(): void {
    this.#connection.settings = { ...this.#connection.settings, ...obeyedSettings(this.#given) };
  }

  /** @internal Has the readers' warnings and errors name a page's controls. */
  setReaderControls(readerControls: ReaderControls): void {
    this.#connection.settings = { ...this.#connection.settings, readerControls };
  }
}
