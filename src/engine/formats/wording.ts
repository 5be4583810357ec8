// A reader's advice names an option as its user knows it: by its name in code, or by a page's control.
import type { Job } from '../runtime/program.ts';
import type { ReaderControls } from '../runtime/settings.ts';

export interface Wording {
  /** Whether the user writes code, and so can be sent to calls and options that no control has. */
  readonly isForCode: boolean;
  name(option: string): string;
  value(option: string, value: unknown): string;
  /** As in `dayFirst to true`. Several values are alternatives. */
  setting(option: string, ...values: unknown[]): string;
}

function wordingFor(controls: ReaderControls | undefined): Wording {
  const control = (option: string): ReaderControls['options'][string] | undefined =>
    controls?.options[option];
  const name = (option: string): string =>
    control(option) ? `“${control(option)?.label}”` : option;
  const value = (option: string, wanted: unknown): string =>
    control(option)?.choices?.find((choice) => choice.value === wanted)?.label ??
    (option === 'mode' ? String(wanted) : JSON.stringify(wanted));
  function setting(option: string, ...values: unknown[]): string {
    const where = controls ? ` under “${controls.panel}”` : '';
    if (values.length === 0) return name(option) + where;
    return `${name(option)} to ${values.map((each) => value(option, each)).join(' or ')}${where}`;
  }
  return { isForCode: !controls, name, value, setting };
}

export function wordingOf({ settings }: Job): Wording {
  return wordingFor(settings.readerControls);
}
