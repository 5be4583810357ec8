export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${count.toLocaleString('en')} ${count === 1 ? noun : plural}`;
}

export function percent(share: number): string {
  return `${(100 * share).toFixed(1)}%`;
}

export function listed(items: readonly string[]): string {
  return new Intl.ListFormat('en-GB').format(items);
}

/** A model's warnings under the name that the page uses, without advice on parameters that it does not offer. */
export function warningsOf({
  name,
  model,
}: {
  name: string;
  model: { readonly warnings: readonly string[] };
}): string[] {
  return model.warnings.map((text) =>
    text.replace(/^\w+( stopped .*) Raise maxIter.*/, `${name}$1`),
  );
}
