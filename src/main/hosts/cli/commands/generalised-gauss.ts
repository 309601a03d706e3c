import { toolCommand } from '../tool-command';

export default toolCommand('generalised-gauss');
