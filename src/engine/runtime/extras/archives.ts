import { Gunzip } from 'fflate';
import { Decompress } from 'fzstd';
import { createTarDecoder } from 'modern-tar';
import { loadedExtras } from './extras.ts';

/** `onBlock` hears the size of each block before it is passed on, and may throw. */
function zstdDecoder(onBlock: (size: number) => void): TransformStream<Uint8Array, Uint8Array> {
  let decoder: Decompress;
  return new TransformStream({
    start(controller) {
      decoder = new Decompress((block) => {
        onBlock(block.length);
        controller.enqueue(block.slice());
      });
    },
    transform: (piece) => void decoder.push(piece),
    flush: () => void decoder.push(new Uint8Array(0), true),
  });
}

export const library = { Gunzip, createTarDecoder, zstdDecoder };

loadedExtras().archives = library;
