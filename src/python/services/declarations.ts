// What `pyspark.sql.functions` is generated from.
import * as functions from '../../engine/api/functions.ts';
import type { Definition } from '../../engine/expressions/definitions.ts';
import { parseParam } from '../../engine/expressions/params.ts';
import type { Param } from '../../engine/expressions/params.ts';
import { isRefusal } from '../../engine/functions/lacking/refusal.ts';
import { FILE_FUNCTIONS } from '../../engine/formats/input-file-name.ts';
import { LATE_FUNCTIONS } from '../../engine/functions/late-list.ts';
import { FUNCTIONS } from '../../engine/functions/list.ts';

interface Declaration {
  readonly doc: string | undefined;
  /** Positions in `Declarations.params`. Left out for a function that Percik lacks. */
  readonly params?: readonly number[];
}

interface Declarations {
  readonly functions: Readonly<Record<string, Declaration>>;
  /** Most functions share their parameters, so each is sent once. */
  readonly params: readonly Param[];
}

function definitionsByName(): Map<string, Definition> {
  return new Map(
    [...FUNCTIONS, ...LATE_FUNCTIONS, ...FILE_FUNCTIONS]
      .filter(({ doc }) => doc)
      .flatMap((each) => [each.name, ...(each.aliases ?? [])].map((name) => [name, each] as const)),
  );
}

function allDeclarations(): Declarations {
  const definitions = definitionsByName();
  const positions = new Map<string, number>();
  const positionOf = (param: string): number =>
    positions.get(param) ?? positions.set(param, positions.size).size - 1;
  const declared: Record<string, Declaration> = {};
  for (const [key, member] of Object.entries<object>(functions)) {
    const { exposed } = member as { exposed?: Pick<Definition, 'name' | 'params'> };
    const definition = definitions.get(exposed?.name ?? key);
    const params = (exposed ?? definition)?.params;
    if (isRefusal(member)) declared[key] = { doc: 'Percik does not have this function.' };
    else if (params) declared[key] = { doc: definition?.doc, params: params.map(positionOf) };
  }
  return { functions: declared, params: [...positions.keys()].map(parseParam) };
}

export const declarationServices = { all: allDeclarations };
