import type { DataFrame, JobOptions } from '../../index.ts';
import { factsOf, guessColumn, sampleOf } from '../columns.ts';
import type { ColumnFacts } from '../columns.ts';
import { looksLikeId } from '../ids.ts';
import { BLANKS } from './tool.ts';
import type { Field, ParamValue, Tool, ToolSettings } from './tool.ts';

export interface ToolSurvey {
  readonly roles: readonly {
    readonly name: string;
    readonly label: string;
    readonly options: readonly string[];
  }[];
  /** Absent if the tool takes no features. */
  readonly candidates?: readonly (ColumnFacts & { readonly objection?: string })[];
  readonly fields: readonly Field[];
  readonly statistics?: readonly string[];
  readonly modelKind?: string;
}

function allows({ range }: Field, value: unknown): value is ParamValue {
  if (range.type === 'boolean') return typeof value === 'boolean';
  if (range.type === 'choice') return range.choices.includes(value as string);
  const { least = -Infinity, most = Infinity } = range;
  return (
    (range.type === 'integer' ? Number.isSafeInteger : Number.isFinite)(value) &&
    Number(value) >= least &&
    Number(value) <= most
  );
}

/** Those of `all` that are in `wanted`, if that is a list. */
function keptOf(all: readonly string[], wanted: unknown): string[] | undefined {
  return Array.isArray(wanted) ? all.filter((name) => wanted.includes(name)) : undefined;
}

export async function surveyTool(
  tool: Tool,
  table: DataFrame,
  wanted: Partial<ToolSettings>,
  options?: JobOptions,
): Promise<{ survey: ToolSurvey; settings: ToolSettings }> {
  const facts = await factsOf(table, options);
  const sample = sampleOf(table, facts.rows);
  const columns: Record<string, string> = {};
  const isFree = ({ name }: ColumnFacts): boolean => !Object.values(columns).includes(name);
  const roles = [];
  for (const {
    name,
    label,
    isOptional,
    fits,
    names,
    guess = ([first]: readonly ColumnFacts[]) => first.name,
  } of tool.roles) {
    const possible = facts.columns.filter(fits);
    const [free, choices] = [
      possible.filter(isFree),
      [...(isOptional ? [''] : []), ...possible.map((column) => column.name)],
    ];
    columns[name] =
      choices.find((choice) => choice === wanted.columns?.[name]) ??
      guessColumn(free, names) ??
      (free.length > 0 ? await guess(free, sample, options) : undefined) ??
      '';
    roles.push({ name, label, options: choices });
  }

  const candidates = [];
  for (const column of tool.usesFeatures ? facts.columns.filter(isFree) : []) {
    if (!['number', 'boolean', 'vector'].includes(column.kind) || column.present === 0) continue;
    const isId = await looksLikeId(sample, column, facts.rows, options);
    candidates.push({ ...column, objection: isId ? 'looks like an ID' : undefined });
  }
  const features =
    keptOf(
      candidates.map(({ name }) => name),
      wanted.features,
    ) ?? candidates.filter(({ objection }) => !objection).map(({ name }) => name);
  const fields = tool.fields(candidates.filter(({ name }) => features.includes(name)));
  const valueOf = (field: Field, value = wanted.params?.[field.name]): ParamValue =>
    allows(field, value) ? value : field.defaultValue;
  const { statistics, modelKind } = tool;
  return {
    survey: {
      roles,
      candidates: tool.usesFeatures ? candidates : undefined,
      fields,
      statistics,
      modelKind,
    },
    settings: {
      model: modelKind && typeof wanted.model === 'string' ? wanted.model : '',
      columns,
      features,
      blanks:
        (Object.keys(BLANKS) as ToolSettings['blanks'][]).find((way) => way === wanted.blanks) ??
        'drop',
      params: Object.fromEntries(fields.map((field) => [field.name, valueOf(field)])),
      statistics: keptOf(statistics ?? [], wanted.statistics) ?? statistics ?? [],
      output: typeof wanted.output === 'string' ? wanted.output : `/output/${tool.id}`,
    },
  };
}
