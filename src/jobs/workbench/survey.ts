import type { DataFrame, JobOptions } from '../../index.ts';
import type { Doubt, Surveyed } from '../job.ts';
import { usableRows } from './features.ts';
import { profileOf } from './profile.ts';
import type { ColumnProfile } from './profile.ts';
import { guessRoles } from './roles.ts';
import type { Blanks, Chosen, Field, ParamValue, Tool, ToolSettings } from './tool.ts';

export interface ToolSurvey {
  /** The tab's id. */
  readonly tool: string;
  readonly rows: number;
  /** The rows that were left by the first choice of columns, and of what to do with blanks. */
  readonly usableRows: number;
  readonly columns: readonly ColumnProfile[];
}

/** If dropping would leave fewer rows than this, and under half, blanks are filled by default. */
const FEW_ROWS = 10;

/** The columns that can be features: those with numbers that play no other part. */
export function candidatesOf(
  { columns }: Pick<ToolSurvey, 'columns'>,
  roles: ToolSettings['columns'],
): ColumnProfile[] {
  const taken = Object.values(roles);
  return columns.filter(({ name, least }) => least !== undefined && !taken.includes(name));
}

function chosenOf(survey: ToolSurvey, features: readonly string[], rows: number): Chosen {
  return { features: survey.columns.filter(({ name }) => features.includes(name)), rows };
}

export function fieldsOf(tool: Tool, survey: ToolSurvey, features: readonly string[]): Field[] {
  return tool.fields(chosenOf(survey, features, survey.usableRows));
}

/** The settings with other features. A parameter that the user has left alone follows them. */
export function withFeatures(
  tool: Tool,
  survey: ToolSurvey,
  settings: ToolSettings,
  features: readonly string[],
): ToolSettings {
  const before = fieldsOf(tool, survey, settings.features);
  const params = fieldsOf(tool, survey, features).map(({ name, defaultValue }, i) => {
    const value = settings.params[name];
    return [name, value === before[i].defaultValue ? defaultValue : value];
  });
  return { ...settings, features, params: Object.fromEntries(params) };
}

/** The settings with another column in a role. The column that it replaces becomes a feature. */
export function withRole(
  tool: Tool,
  survey: ToolSurvey,
  settings: ToolSettings,
  role: string,
  column: string,
): ToolSettings {
  const columns = { ...settings.columns, [role]: column };
  const features = (tool.blanks ? candidatesOf(survey, columns) : [])
    .filter(
      ({ name, isId }) =>
        settings.features.includes(name) || (name === settings.columns[role] && !isId),
    )
    .map(({ name }) => name);
  return { ...withFeatures(tool, survey, settings, features), columns };
}

function roleProblem(
  { roles }: Tool,
  survey: ToolSurvey,
  { columns }: ToolSettings,
): string | undefined {
  const needed = roles.filter(({ isOptional }) => !isOptional);
  for (const [i, { name, label, noun, fits }] of needed.entries()) {
    if (!survey.columns.some(fits))
      return `The table has no column that can be the ${noun}. Choose another table.`;
    if (!columns[name]) return `No column looks like the ${noun}. Choose one under "${label}".`;
    if (needed.slice(0, i).some((other) => columns[other.name] === columns[name]))
      return `The column "${columns[name]}" is chosen twice. Choose another under "${label}".`;
  }
  return undefined;
}

/** What must change before the tab can run, if anything. */
export function problemOf(
  tool: Tool,
  survey: ToolSurvey,
  settings: ToolSettings,
): string | undefined {
  if (/^[\s/]*$/.test(settings.output))
    return 'The result has nowhere to go. Give an output folder, such as /output/mine.';
  if (settings.model || survey.rows === 0) return undefined;
  const problem = roleProblem(tool, survey, settings);
  if (problem) return problem;
  if (tool.blanks && settings.features.length === 0)
    return 'No column of numbers is chosen. Tick at least one under "Columns to use", or choose a table that has some.';
  return tool.objection?.(settings.params, chosenOf(survey, settings.features, survey.rows));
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

function doubtsOf({ roles }: Tool, columns: readonly ColumnProfile[]): Doubt[] {
  return [...guessRoles(roles, columns)].flatMap(([role, { column, doubt }]) =>
    doubt ? { setting: `columns.${role}`, value: column, why: doubt } : [],
  );
}

export async function surveyTool(
  tool: Tool,
  table: DataFrame,
  wanted: Partial<ToolSettings>,
  options?: JobOptions,
): Promise<Surveyed<ToolSurvey, ToolSettings>> {
  const profile = await profileOf(table, options);
  const { rows } = profile;
  const guesses = guessRoles(tool.roles, profile.columns, wanted.columns);
  const columns = Object.fromEntries(
    tool.roles.map(({ name }) => [name, guesses.get(name)?.column ?? '']),
  );

  const candidates = tool.blanks ? candidatesOf(profile, columns) : [];
  const features =
    keptOf(
      candidates.map(({ name }) => name),
      wanted.features,
    ) ?? candidates.filter(({ isId }) => !isId).map(({ name }) => name);

  const wantedBlanks = tool.blanks?.find((way) => way === wanted.blanks);
  const usual: Blanks = wantedBlanks ?? tool.blanks?.[0] ?? 'drop';
  const left =
    usual === 'drop' ? await usableRows(table, { features, blanks: usual }).count(options) : rows;
  const mustFill = !wantedBlanks && left < Math.min(FEW_ROWS, rows / 2);

  const survey = { tool: tool.id, ...profile, usableRows: mustFill ? rows : left };
  const params = fieldsOf(tool, survey, features).map((field) => {
    const value = wanted.params?.[field.name];
    return [field.name, allows(field, value) ? value : field.defaultValue];
  });
  const model = tool.lastStage && typeof wanted.model === 'string' ? wanted.model : '';
  const { statistics = [] } = tool;
  return {
    survey,
    settings: {
      model,
      columns,
      features,
      blanks: mustFill ? 'mean' : usual,
      params: Object.fromEntries(params),
      statistics: keptOf(statistics, wanted.statistics) ?? statistics,
      output: typeof wanted.output === 'string' ? wanted.output : `/output/${tool.id}`,
    },
    // A saved model brings its own columns, so nothing is guessed.
    doubts: model ? [] : doubtsOf(tool, profile.columns),
  };
}
