import type { Workspace as ModelWorkspace } from '../ml/persistence/save.ts';

/** What tracking and the registry need of a running Percik. */
export interface Workspace extends ModelWorkspace {
  readonly fs: ModelWorkspace['fs'] & {
    rm(path: string, options?: { recursive?: boolean }): Promise<void>;
    exists(path: string): Promise<boolean>;
    du(path: string): Promise<number>;
    checksum(path: string): Promise<string>;
  };
}

export async function removeIfThere({ fs }: Workspace, path: string): Promise<void> {
  if (await fs.exists(path)) await fs.rm(path, { recursive: true });
}
