import type { Colour, Dash, Figure, Mark, Shape } from './figure';

const DASHES: Dash[] = ['solid', 'dashed', 'dash-dot', 'dotted'];
const SHAPES: Shape[] = ['circle', 'square', 'triangle', 'diamond', 'triangle-down'];

const isSeries = (colour: Colour = 0): boolean => typeof colour === 'number' || colour.startsWith('#');

/** Says by markers and dashes what the figure said by hue, for drawing with a palette of greys. */
export function withoutHues(figure: Figure): Figure {
  const marks = figure.panels.flatMap((panel) => panel.marks).filter(({ colour }) => isSeries(colour));
  const hues = [...new Set(marks.map(({ colour = 0 }) => colour))];
  const areDashesFree = marks.every((mark) => mark.type !== 'line' || (mark.dash ?? 'solid') === 'solid');
  const solidHues = new Set(
    marks.filter((mark) => mark.type === 'line' && (mark.dash ?? 'solid') === 'solid').map(({ colour }) => colour),
  );
  const needsMarkers = areDashesFree ? hues.length > DASHES.length : solidHues.size > 1;
  const restyled = (mark: Mark): Mark => {
    if (!isSeries(mark.colour) || mark.type === 'heat') return mark;
    const colour = hues.indexOf(mark.colour ?? 0);
    const shape = SHAPES[colour % SHAPES.length];
    if (mark.type === 'points') return { ...mark, colour, shape: mark.shape ?? shape };
    if (mark.type !== 'line') return { ...mark, colour };
    const dash = areDashesFree ? DASHES[colour % DASHES.length] : mark.dash;
    return { ...mark, colour, dash, shape: needsMarkers && mark.opacity === undefined ? shape : mark.shape };
  };
  return { ...figure, panels: figure.panels.map((panel) => ({ ...panel, marks: panel.marks.map(restyled) })) };
}
