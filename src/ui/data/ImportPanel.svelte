<script lang="ts">
  import type { LoadOptions } from '../../index.ts';

  interface Props {
    /** What was last in force. Absent if the file has never opened. */
    detected: LoadOptions | undefined;
    sheets: readonly string[] | undefined;
    chosen: LoadOptions;
    onchange: (chosen: LoadOptions) => void;
  }

  interface Setting {
    name: keyof LoadOptions;
    label: string;
    formats: readonly string[];
    /** Each choice's label and value. Without these it is typed. */
    choices?: readonly (readonly [string, unknown])[];
    /** For a whole number, the least that it can be. */
    least?: number;
  }

  const { detected, sheets, chosen, onchange }: Props = $props();

  const [CSV, CELLS, TEXT] = [['csv'], ['csv', 'excel'], ['csv', 'json', 'text', 'libsvm', 'arff']];
  const plain = (values: readonly string[]): Setting['choices'] =>
    values.map((value) => [value, value]);
  const yesOrNo = Object.entries({ Yes: true, No: false });

  const settings: Setting[] = $derived([
    {
      name: 'format',
      label: 'Format',
      formats: [],
      choices: Object.entries({
        'Delimited text': 'csv',
        JSON: 'json',
        Parquet: 'parquet',
        Excel: 'excel',
        Arrow: 'arrow',
        LIBSVM: 'libsvm',
        ARFF: 'arff',
        'Plain text': 'text',
      }),
    },
    { name: 'sheet', label: 'Sheet', formats: ['excel'], choices: plain(sheets ?? []) },
    {
      name: 'encoding',
      label: 'Encoding',
      formats: TEXT,
      choices: plain([
        'utf-8',
        'utf-16le',
        'utf-16be',
        'windows-1252',
        'windows-1250',
        'windows-1251',
        'iso-8859-2',
        'iso-8859-15',
        'macintosh',
        'shift_jis',
        'gbk',
        'big5',
        'euc-kr',
      ]),
    },
    {
      name: 'sep',
      label: 'Separator',
      formats: CSV,
      choices: Object.entries({
        Comma: ',',
        Semicolon: ';',
        Tab: '\t',
        Pipe: '|',
        'Two colons': '::',
        Colon: ':',
        Spaces: ' ',
        None: '',
      }),
    },
    { name: 'header', label: 'Header', formats: CELLS, choices: yesOrNo },
    { name: 'skipRows', label: 'Lines to skip', formats: CELLS, least: 0 },
    { name: 'headerRows', label: 'Header rows', formats: CELLS, least: 1 },
    { name: 'skipFooter', label: 'Last lines to skip', formats: CELLS, least: 0 },
    {
      name: 'skipRepeatedHeaders',
      label: 'Repeated headers',
      formats: CELLS,
      choices: Object.entries({ Skip: true, Keep: false }),
    },
    { name: 'unwrap', label: 'Find the table', formats: ['json'], choices: yesOrNo },
    { name: 'recordPath', label: 'Path to the table', formats: ['json'] },
    {
      name: 'orient',
      label: 'Outer keys are',
      formats: ['json'],
      choices: Object.entries({ Columns: 'columns', Rows: 'index' }),
    },
    {
      name: 'quote',
      label: 'Quote',
      formats: CSV,
      choices: Object.entries({ Double: '"', Single: "'", None: '' }),
    },
    {
      name: 'escape',
      label: 'Quote within',
      formats: CSV,
      choices: Object.entries({ Doubled: '"', Backslash: '\\' }),
    },
    {
      name: 'decimal',
      label: 'Decimal mark',
      formats: CSV,
      choices: Object.entries({ Point: '.', Comma: ',' }),
    },
    { name: 'dayFirst', label: 'Day before month', formats: [...CELLS, 'json'], choices: yesOrNo },
    { name: 'inferSchema', label: 'Find types', formats: CELLS, choices: yesOrNo },
    { name: 'nullValue', label: 'Missing value', formats: CELLS },
    { name: 'comment', label: 'Comment mark', formats: CSV },
    {
      name: 'mode',
      label: 'Broken rows',
      formats: [...CELLS, 'json'],
      choices: Object.entries({ Repair: 'PERMISSIVE', Drop: 'DROPMALFORMED', Refuse: 'FAILFAST' }),
    },
  ]);
  const format = $derived(chosen.format ?? detected?.format ?? 'csv');

  function automatic({ name, choices }: Setting): string {
    const found = chosen[name] === undefined ? detected?.[name] : undefined;
    return found === undefined
      ? 'Auto'
      : `${choices?.find(([, value]) => value === found)?.[0] ?? JSON.stringify(found)} (auto)`;
  }

  /** An empty box means Auto, so empty text is typed as the warnings write it. */
  const NO_TEXT = '""';

  function typed(text: string, { least }: Setting): unknown {
    if (text === '') return undefined;
    if (least !== undefined) return Number(text);
    return text === NO_TEXT ? '' : text;
  }

  function set(name: keyof LoadOptions, value: unknown): void {
    // Another format takes other options.
    const { [name]: replaced, ...others } = name === 'format' ? ({} as LoadOptions) : chosen;
    onchange(value === undefined ? others : { ...others, [name]: value });
  }
</script>

<div class="settings small">
  {#each settings.filter(({ formats }) => formats.length === 0 || formats.includes(format)) as setting (setting.name)}
    {@const { name, label, choices, least } = setting}
    <label class="field">
      <span>{label}</span>
      {#if choices}
        <select
          value={choices.findIndex(([, value]) => value === chosen[name])}
          onchange={({ currentTarget }) => set(name, choices[currentTarget.selectedIndex - 1]?.[1])}
        >
          <option value={-1}>{automatic(setting)}</option>
          {#each choices as [text], i (i)}<option value={i}>{text}</option>{/each}
        </select>
      {:else}
        <input
          type={least === undefined ? 'text' : 'number'}
          min={least}
          placeholder={automatic(setting)}
          value={chosen[name] === '' ? NO_TEXT : (chosen[name] ?? '')}
          onchange={({ currentTarget }) => set(name, typed(currentTarget.value, setting))}
        />
      {/if}
    </label>
  {/each}
  <button disabled={Object.keys(chosen).length === 0} onclick={() => onchange({})}>
    Detect all again
  </button>
</div>

<style>
  .settings {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(140px, 1fr));
    align-items: end;
    gap: 8px 10px;
    padding-top: 8px;
  }
</style>
