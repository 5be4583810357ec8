// How Percik's stages stand to Spark's.
import { CLASSES } from '../ml/classes.ts';
import { renameInFormula } from '../ml/feature/formula/parse.ts';
import { stagesWithin } from '../ml/lineage.ts';
import type { Params } from '../ml/stage.ts';

/** As against a stage that is the user's own code. */
export function isBuiltIn(stage: object): stage is Params {
  return CLASSES.get((stage as Params).kind) === stage.constructor;
}

export function isInSpark({ declaration }: Pick<Params, 'declaration'>): boolean {
  return declaration.sparkPackage !== null;
}

export function everyStage(stage: object, test: (stage: Params) => boolean): boolean {
  return (
    isBuiltIn(stage) && test(stage) && stagesWithin(stage).every((inner) => everyStage(inner, test))
  );
}

/** The columns of a pipeline that are sure to hold dense vectors. */
function denseOutputs(siblings: readonly object[]): unknown[] {
  return (siblings as Params[]).flatMap((stage) => [
    stage.params.probabilityCol,
    stage.params.rawPredictionCol,
    stage.kind.startsWith('PCA') && stage.params.outputCol,
    ...denseOutputs(stagesWithin(stage)),
  ]);
}

const SQL_TOKEN = /'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|(?:`((?:[^`]|``)*)`|(\w+))(?=(\s*\[)?)/gs;

/** Spark's SQL cannot index a vector, but can read the text of a dense one as an array. */
function sparkStatement(
  statement: string,
  siblings: readonly object[],
  spell: (name: string) => string,
): string {
  const vectors = denseOutputs(siblings);
  return statement.replace(
    SQL_TOKEN,
    (token, quoted?: string, bare?: string, isIndexed?: string) => {
      const name = quoted?.replaceAll('``', '`');
      const spelt = name === undefined ? token : `\`${spell(name)}\``;
      return isIndexed && vectors.includes(name ?? bare)
        ? `from_json(CAST(${spelt} AS string), 'array<double>')`
        : spelt;
    },
  );
}

/** A stage's parameters that have a value, as Spark needs them. `siblings` share its pipeline. */
export function sparkParams(
  params: Params['params'],
  spell: (name: string) => string,
  siblings: readonly object[] = [],
): [string, unknown][] {
  return Object.entries(params)
    .filter(([, given]) => given !== undefined)
    .map(([name, given]) => {
      if (name === 'statement') return [name, sparkStatement(given as string, siblings, spell)];
      if (name === 'formula') return [name, renameInFormula(given as string, spell)];
      if (name === 'scalingVec') return [name, Array.from(given as Iterable<number>)];
      if (name.endsWith('Cols')) return [name, (given as string[]).map(spell)];
      return [name, name.endsWith('Col') && given ? spell(given as string) : given];
    });
}
