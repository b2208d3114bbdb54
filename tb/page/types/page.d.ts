// Types that every page uses. Only scripts/lint-js reads this folder; it is not part of a page.
// run.d.ts, sweep.d.ts and app.d.ts each say what PageData is in their page.

type Attributes = Record<string, string | number>;
type Child = Node | string;
type Cell = string | number;
type Tip = (event: PointerEvent) => string;
type Pair = [number, number];

interface Style {
  colour: string;
  marker?: string; // an SVG path
  dashed?: boolean;
}

interface LegendEntry extends Style {
  name: string;
}

interface Series extends LegendEntry {
  points: Pair[];
}

interface Scale {
  ticks: number[];
  place: (value: number) => number; // from 0 to 1
  name: (value: number) => string;
  remark?: string;
  isBands?: boolean; // the ticks name rows, and so have no grid lines
}

interface LinearOptions {
  fromZero?: boolean;
  whole?: boolean; // no tick is a fraction
}

interface PlotAxis {
  scale: Scale;
  title?: string;
}

// A plot's edges in pixels, and the functions that turn values into pixels.
interface PlotArea {
  root: SVGElement;
  across: (value: number) => number;
  up: (value: number) => number;
  left: number;
  right: number;
  top: number;
  bottom: number;
}

interface ChartAxis {
  title: string;
  scale?: (values: number[]) => Scale;
}

interface LineChart {
  title: string;
  caption: string;
  x: ChartAxis;
  y: ChartAxis;
  series: Series[];
  callouts?: Callout[];
}

interface Callout {
  point: Pair;
  words: string;
}

interface Bar {
  name: string;
  values: number[]; // one for each part
}

interface BarChart {
  title: string;
  caption: string;
  unit: string;
  parts: string[];
  bars: Bar[];
}
