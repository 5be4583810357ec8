import { Column } from '../engine/expressions/column.ts';
import { DataFrame } from '../engine/api/dataframe.ts';
import { literal, newField, refTo } from '../engine/expressions/expr.ts';
import type { Field } from '../engine/expressions/expr.ts';
import { resolve } from '../engine/expressions/resolve.ts';
import { CHECKPOINT } from '../engine/formats/checkpoint.ts';
import type { LineSource } from '../engine/formats/lines.ts';
import type { Plan, Scan } from '../engine/logical/plan.ts';
import { copyFile } from '../engine/physical/write/write.ts';
import type { Params } from '../ml/stage.ts';
import { distinctNames } from './column-names.ts';
import { csvReading } from './csv-reading.ts';
import { lexiconOf } from './lexicon.ts';
import { readsAsItStands } from './line-reading.ts';
import { fieldDdl } from './literals.ts';
import {
  binary,
  call,
  keywords,
  longText,
  member,
  method,
  pathIn,
  step,
  text,
  value,
} from './python/code.ts';
import type { Code, Step } from './python/code.ts';
import { Variables } from './python/variables.ts';
import { Relation } from './relation.ts';
import { writeSparkModel } from './spark-ml/write.ts';
import { sparkReading } from './spark-reading.ts';
import type { Translation } from './translation.ts';
import { parquetParts } from './parquet.ts';

const READ = member('spark', 'read');

function schemaOf(fields: readonly Field[], names: readonly string[]): Code {
  return longText(
    fields.map(
      ({ type }, i) => fieldDdl({ name: names[i], type }) + (i < names.length - 1 ? ', ' : ''),
    ),
  );
}

/** The files that a script reads, each of which has an argument of its own. */
export class Inputs {
  /** By their paths inside the folder of data. */
  readonly files = new Map<string, Blob>();
  /** The file or folder that each argument stands for. */
  readonly arguments = new Map<string, string>();
  readonly #flags = new Variables([]);
  #lexicon: Promise<Step> | undefined;

  constructor(private readonly context: Translation) {}

  async scan(plan: Scan): Promise<Relation> {
    const { format, label, paths, folders, splits } = plan.source as LineSource;
    if (format === CHECKPOINT) {
      this.context.notes.add(
        'A checkpoint has no past to translate, so its rows travel as Parquet.',
      );
      return this.asParquet(plan, 'checkpoint');
    }
    const hint =
      this.context.names.get(plan) ?? (label.split('/').at(-1) ?? '').replace(/\..*/s, '');
    // Only the splits of one file come in a known order.
    const isOneFile =
      !folders && splits?.every(({ file }) => file === splits[0].file) && format !== 'parquet';
    const { splitBytes } = this.context.session.settings;
    const fits =
      isOneFile &&
      (paths.length > 1
        ? splits[0].end - splits[0].begin === splitBytes
        : splits[0].end <= splitBytes);
    const read = fits && (await this.#file(plan, hint));
    if (read) return read.with(step(hint, read.code, { isNamed: true, caching: 'shared' }));
    if (format !== 'parquet')
      this.context.notes.add(
        `Spark would not read ${label} as it was read here, so its rows travel as Parquet.`,
      );
    return this.asParquet(plan, hint);
  }

  /** A plan's rows as files, which the script reads back into the same partitions. */
  async asParquet(plan: Plan, wanted: string): Promise<Relation> {
    const { session, spell, names: chosen } = this.context;
    const [hint, names] = [chosen.get(plan) ?? wanted, distinctNames(plan.output)];
    if (names.length === 0) {
      const rows = await new DataFrame(session, plan).count(this.context.options);
      const numbers = method('spark', 'range', value(rows), ...keywords({ numPartitions: '1' }));
      return new Relation(method(numbers, 'select'), [], [], spell);
    }
    const parts = await parquetParts(
      new DataFrame(session, plan).toDF(names),
      this.context.options,
    );
    const path = this.#add(
      hint,
      '',
      parts.map((blob, i) => [`/part-${String(i).padStart(5, '0')}.parquet`, blob]),
    );
    const isPlain = parts.length === 1 && parts[0].size <= session.settings.splitBytes;
    const fields = plan.output.map((field) => ({ ...field, metadata: undefined }));
    const read = new Relation(
      isPlain ? method(READ, 'parquet', path) : call('read_parts', path),
      fields,
      names,
      spell,
    );
    // Parquet has no type for a column of bare nulls.
    const exprs = fields.map((field) =>
      field.type === 'void' ? literal(null, 'void') : refTo(field),
    );
    const table = read.select(exprs, plan.output);
    return table.with(step(hint, table.code, { isNamed: true, caching: 'shared' }));
  }

  /** A model that was loaded, and so cannot be fitted again. */
  async model(stage: Params, wanted: string): Promise<Step> {
    const hint = this.context.names.get(stage) ?? wanted;
    const files = await writeSparkModel(stage, this.context.spell);
    const path = this.#add(
      hint,
      '',
      Object.entries(files).map(([name, blob]) => [`/${name}`, blob]),
    );
    return step(hint, method(stage.kind, 'load', path), { isNamed: true });
  }

  /** What the language model says of each word that the script will meet in this data. */
  lexicon(): Promise<Step> {
    return (this.#lexicon ??= this.#writeLexicon());
  }

  async #writeLexicon(): Promise<Step> {
    const { lineage, session, notes } = this.context;
    notes.add(
      'Python has no copy of the language model behind TextCleaner, so what it says of each word in this data travels as a table. In other data, a word that is not there is kept as it is.',
    );
    const parts = await parquetParts(
      lexiconOf(lineage.plans, session).coalesce(1),
      this.context.options,
    );
    const path = this.#add('lexicon', '.parquet', [['', parts[0]]]);
    return step('lexicon', call('read_lexicon', method(READ, 'parquet', path)), { isNamed: true });
  }

  /** Nothing if Spark cannot read the scan's one file to the same rows. */
  async #file(plan: Scan, hint: string): Promise<Relation | undefined> {
    const reading = sparkReading(plan);
    if (!reading)
      return plan.source.format === 'csv' ? this.#csv(plan, hint) : this.#lines(plan, hint);
    const { format, options } = reading;
    const { spell } = this.context;
    const names = distinctNames(plan.output, spell);
    if (format === 'json' && names.some((name, i) => name !== plan.output[i].name))
      return undefined;
    const given = Object.entries(options).map(([name, option]) => [name, value(option)] as const);
    const reader =
      given.length > 0 ? method(READ, 'options', ...keywords(Object.fromEntries(given))) : READ;
    const path = await this.#copy(plan, hint, `.${format}`);
    const code = method(
      reader,
      format,
      path,
      ...keywords({ schema: schemaOf(plan.output, names) }),
    );
    return new Relation(code, plan.output, names, spell).arranged(plan.output);
  }

  async #csv(plan: Scan, hint: string): Promise<Relation | undefined> {
    const { session, spell, options } = this.context;
    const reading = await csvReading(new DataFrame(session, plan), plan, options);
    if (!reading) return undefined;
    const names = distinctNames(plan.output, spell);
    const fields = plan.output.map((field, i) =>
      reading.columns[i].cast ? newField(names[i], { type: 'string', nullable: true }) : field,
    );
    const { header, sep, escape } = reading.options;
    const given = keywords({
      schema: schemaOf(fields, names),
      header: value(header),
      sep: sep === ',' ? undefined : text(sep),
      escape: text(escape),
    });
    const exprs = fields.map((field, i) => {
      const own = new Column({ kind: 'field', field });
      return resolve((reading.columns[i].cast?.(own) ?? own).syntax, fields);
    });
    const code = method(READ, 'csv', await this.#copy(plan, hint, '.csv'), ...given);
    return new Relation(code, fields, names, spell).select(exprs, plan.output);
  }

  async #lines(plan: Scan, hint: string): Promise<Relation | undefined> {
    const { session, spell, options } = this.context;
    if (!(await readsAsItStands(plan, session, options))) return undefined;
    const { format, size } = plan.source as LineSource & { size?: number };
    const names = plan.output.map(({ name }) => name);
    const path = await this.#copy(plan, hint, format === 'text' ? '.txt' : `.${format}`);
    const code =
      format === 'libsvm'
        ? method(
            READ,
            'load',
            path,
            ...keywords({ format: text(format), numFeatures: value(size) }),
          )
        : method(
            READ,
            format,
            path,
            ...keywords({ schema: format === 'json' ? schemaOf(plan.output, names) : undefined }),
          );
    return new Relation(code, plan.output, names, spell).arranged(plan.output);
  }

  async #copy({ source }: Scan, hint: string, extension: string): Promise<Code> {
    const { session, options } = this.context;
    const blob = await session.run(copyFile, (source as LineSource).splits[0].file, options);
    return this.#add(hint, extension, [['', blob]]);
  }

  /** Gives the code for its path. Each file's own path goes on from that. */
  #add(hint: string, extension: string, files: readonly (readonly [string, Blob])[]): Code {
    const flag = this.#flags.take(hint);
    this.arguments.set(flag, flag + extension);
    for (const [name, blob] of files) this.files.set(flag + extension + name, blob);
    return binary(member('args', flag), 'or', pathIn('input', flag + extension));
  }
}
