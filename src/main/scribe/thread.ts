import type { Errand } from '../../worker/protocol';
import { runErrand, serve } from '../../worker/serve';
import { FILE_ERRANDS } from './errands';

serve<Errand>((errand) => runErrand(FILE_ERRANDS, errand));
