interface Parcel {
  readonly id: string;
  readonly blob: Blob;
}

/** For `percik/parcels.py` on an executor. */
export function parcelServices(): object {
  const ready = new Map<string, Uint8Array>();
  return {
    /** The first call suspends the task, and the second hands the bytes over. */
    read({ id, blob }: Parcel): Uint8Array | Promise<void> {
      const bytes = ready.get(id);
      ready.delete(id);
      return bytes ?? blob.arrayBuffer().then((read) => void ready.set(id, new Uint8Array(read)));
    },
  };
}
