// On file://, WebKit lets a worker make and slice a Blob, but not read one. The page reads it instead.
import { Link, moved, serve } from './link.ts';

interface BlobService {
  read(blob: Blob): Promise<Uint8Array<ArrayBuffer>>;
}

const CHUNK_BYTES = 2 ** 20;

export function serveBlobs(port: MessagePort): void {
  serve<BlobService>(
    { read: async (blob) => moved(new Uint8Array(await blob.arrayBuffer())) },
    port,
  );
}

async function canReadBlobs(): Promise<boolean> {
  // Only a worker without an origin is ever refused, so no other waits for the trial.
  if (self.origin !== 'null') return true;
  return new Blob(['trial']).text().then(
    () => true,
    () => false,
  );
}

function streamOf(blob: Blob): ReadableStream<Uint8Array> {
  let offset = 0;
  return new ReadableStream({
    async pull(controller) {
      if (offset >= blob.size) return controller.close();
      const chunk = blob.slice(offset, offset + CHUNK_BYTES);
      offset += CHUNK_BYTES;
      controller.enqueue(new Uint8Array(await chunk.arrayBuffer()));
    },
  });
}

/** Where this worker cannot read a Blob, has the methods of every Blob ask the page on `port`. */
export async function ensureBlobsRead(port: MessagePort): Promise<void> {
  if (await canReadBlobs()) return;
  const page = new Link<BlobService>(port);
  const methods: ThisType<Blob> & object = {
    bytes() {
      return page.call('read', this);
    },
    async arrayBuffer() {
      return (await page.call('read', this)).buffer;
    },
    async text() {
      return new TextDecoder().decode(await this.arrayBuffer());
    },
    stream() {
      return streamOf(this);
    },
  };
  Object.assign(Blob.prototype, methods);
}
