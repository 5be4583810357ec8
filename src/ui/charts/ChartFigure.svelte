<script lang="ts">
  import Caption from '../parts/Caption.svelte';
  import { csvOf, download, downloadCsv, fileNameOf } from '../parts/download.ts';
  import { breathe, inTurn } from '../parts/turns.ts';
  import { FONT_SIZE } from './axes.ts';
  import type { Chart } from './chart.ts';
  import { standaloneSvg } from './export-svg.ts';
  import { loadPlot } from './load-plot.ts';

  const { chart }: { chart: Chart } = $props();

  // Binding clientWidth would make the browser lay the page out at once.
  let box = $state.raw<DOMRectReadOnly>();
  const room = $derived(Math.floor(box?.width ?? 0));
  const scrolls = $derived(room < (chart.leastWidth ?? 0));
  let drawn: SVGSVGElement | undefined;

  function draw(holder: HTMLElement): () => void {
    const [current, width] = [chart, Math.max(room, chart.leastWidth ?? 0)];
    let isStale = room === 0;
    inTurn(async () => {
      const plot = await loadPlot();
      if (isStale) return;
      const style = { fontSize: `${FONT_SIZE}px`, maxWidth: 'none', overflow: 'visible' };
      const options = current.options(plot, width);
      await breathe();
      const svg = plot.plot({ width, style, ...options }) as SVGSVGElement;
      // A strict Content Security Policy refuses its style sheet, whose rules are below.
      svg.querySelector('style')?.remove();
      const { onPick } = current;
      svg.querySelectorAll<SVGElement>('[aria-label=bar] rect').forEach((bar, index) => {
        if (onPick) Object.assign(bar, { onclick: () => onPick(index), style: 'cursor: pointer' });
      });
      // A screen reader gets the title, and the numbers as a download, rather than every mark.
      for (const part of svg.querySelectorAll('[aria-label]')) part.removeAttribute('aria-label');
      svg.setAttribute('role', 'img');
      svg.setAttribute('aria-label', current.title);
      await (current.finish?.() ?? breathe());
      if (!isStale) holder.replaceChildren((drawn = svg));
    });
    return () => (isStale = true);
  }

  const downloads = {
    SVG: () =>
      inTurn(() => drawn && download(standaloneSvg(drawn, chart), fileNameOf(chart.title, 'svg'))),
    async CSV() {
      const { title, data, wholeCsv } = chart;
      downloadCsv((await wholeCsv?.()) ?? csvOf(data), title);
    },
  };
</script>

<figure bind:contentRect={box}>
  <Caption title={chart.title} note={chart.note} {downloads} />
  {#if chart.legend}
    <ul class="row small">
      {#each chart.legend as { label, color }, i (i)}<li style:--color={color}>{label}</li>{/each}
    </ul>
  {/if}
  <!-- svelte-ignore a11y_no_noninteractive_tabindex (it may scroll, so the keyboard must reach it) -->
  <div class:scrolls tabindex={scrolls ? 0 : undefined} {@attach draw}></div>
</figure>

<style>
  figure {
    min-width: 0;
  }

  div {
    min-height: 80px;
    overflow: hidden;
  }

  .scrolls {
    overflow-x: auto;
  }

  div :global(svg) {
    --plot-background: var(--surface);
    display: block;
    height: auto;
  }

  div :global(:is(text, tspan)) {
    white-space: pre;
  }

  ul {
    gap: 2px 14px;
    margin-bottom: 4px;
    padding: 0;
    list-style: none;
  }

  li::before {
    display: inline-block;
    width: 10px;
    height: 10px;
    margin-right: 5px;
    border-radius: 2px;
    background: var(--color);
    content: '';
  }
</style>
