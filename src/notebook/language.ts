// A notebook's language is kept where Jupyter keeps it, in its metadata.
import { isRecord } from '../engine/types/values/from-js.ts';

export const LANGUAGES = ['Python', 'TypeScript'] as const;
export type Language = (typeof LANGUAGES)[number];

export type Metadata = Readonly<Record<string, unknown>>;

export const DATABRICKS = 'application/vnd.databricks.v1+notebook';

const PYTHON = /python|pyspark/i;

const DECLARATIONS: Record<Language, Metadata> = {
  Python: {
    kernelspec: { name: 'python3', display_name: 'Python 3', language: 'python' },
    language_info: { name: 'python' },
  },
  TypeScript: { language_info: { name: 'typescript' } },
};

function textAt(metadata: Metadata, key: string, field: string): string {
  const section = metadata[key];
  return isRecord(section) && typeof section[field] === 'string' ? section[field] : '';
}

/** As its author's program spelled it, or empty. Colab names only a kernel. */
export function declaredLanguage(metadata: Metadata): string {
  const hasPythonKernel = PYTHON.test(textAt(metadata, 'kernelspec', 'name'));
  return (
    textAt(metadata, DATABRICKS, 'language') ||
    textAt(metadata, 'kernelspec', 'language') ||
    (hasPythonKernel ? 'python' : textAt(metadata, 'language_info', 'name'))
  );
}

/** Nothing for a language that cannot run here, such as Scala. */
export function languageOf(metadata: Metadata): Language | undefined {
  const declared = declaredLanguage(metadata);
  if (PYTHON.test(declared)) return 'Python';
  return !declared || /script/i.test(declared) ? 'TypeScript' : undefined;
}

export function inLanguage(language: Language, metadata: Metadata = {}): Metadata {
  const { kernelspec, [DATABRICKS]: databricks, ...others } = metadata;
  return { ...others, ...DECLARATIONS[language] };
}
