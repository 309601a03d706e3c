/** These views are loaded on first use, so that the window opens without ECharts. */
import { defineAsyncComponent } from 'vue';

export const Dashboard = defineAsyncComponent(() => import('./dashboard/Dashboard.vue'));
export const RuleExplorer = defineAsyncComponent(() => import('./rule/RuleExplorer.vue'));
export const TheoryView = defineAsyncComponent(() => import('./theory/TheoryView.vue'));
export const IntegralPanel = defineAsyncComponent(() => import('./integral/IntegralPanel.vue'));
export const ImportDialog = defineAsyncComponent(() => import('./import/ImportDialog.vue'));
export const TableExportDialog = defineAsyncComponent(() => import('./table-export/TableExportDialog.vue'));
export const ChebyshevLab = defineAsyncComponent(() => import('./chebyshev/ChebyshevLab.vue'));
