import type { Geometry } from '../../core/geometry';
import { ratio, toReal } from '../../core/geometry/length';
import type { Notice } from '../../core/messages';
import type { AnalysisColumns } from '../../shared/analysis';

export interface Analysis {
  columns: AnalysisColumns;
  notices: Notice[];
}

export async function geometryColumns(geometry: Geometry, n: number, withFill: boolean): Promise<Analysis> {
  const columns: AnalysisColumns = {};
  const notices: Notice[] = [];
  const separation = await geometry.separation(n);
  const fill = withFill ? geometry.fill(n) : undefined;
  if (separation) columns.separation = toReal(separation);
  if (fill) columns.fillDistance = toReal(fill.radius);
  if (fill && separation?.value) columns.meshRatio = toReal(ratio(fill.radius, separation));
  if (fill?.ceiling) {
    columns.fillDistanceUpper = toReal(fill.ceiling);
    notices.push({
      code: 'fill-distance-bracket',
      message:
        `The fill distance lies between ${columns.fillDistance} and ${columns.fillDistanceUpper}. ` +
        'The column and the mesh ratio use the lower end, the largest hole found.',
    });
  }
  return { columns, notices };
}
