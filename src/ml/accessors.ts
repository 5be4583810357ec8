// PySpark's way to reach a parameter: `getMaxIter()`, `setMaxIter(5)`, and `maxIter` for a grid.
import type { Specs, Values } from './params.ts';
import type { ParamInfo, Params } from './stage.ts';

export type Accessors<S extends Specs> = {
  [Name in keyof S & string as `get${Capitalize<Name>}`]: () => Values<S>[Name];
} & {
  [Name in keyof S & string as `set${Capitalize<Name>}`]: <Self>(
    this: Self,
    value: Values<S>[Name],
  ) => Self;
};

/** What a stage has for each parameter: a getter, a setter, and the parameter itself by its name. */
export type Members<S extends Specs> = Accessors<S> & {
  readonly [Name in keyof S]: ParamInfo<Values<S>[Name]>;
};

/** What the stage's class defines itself comes first. */
function addMember(stage: Params, name: string, member: PropertyDescriptor): void {
  if (!(name in stage)) Object.defineProperty(stage, name, { ...member, configurable: true });
}

export function addAccessors(stage: Params, names: readonly string[]): void {
  for (const name of names) {
    const capitalized = name[0].toUpperCase() + name.slice(1);
    const get = (): unknown => stage.params[name];
    const set = (value: unknown): Params => stage.setParams({ [name]: value });
    addMember(stage, `get${capitalized}`, { value: get, writable: true });
    addMember(stage, `set${capitalized}`, { value: set, writable: true });
  }
}

export function addParamInfos(stage: Params, names: readonly string[]): void {
  for (const name of names) addMember(stage, name, { get: () => stage.getParam(name) });
}
