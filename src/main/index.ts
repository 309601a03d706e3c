import { startDesktop } from './hosts/electron';

startDesktop();
