import { defineAsyncComponent, type Component } from 'vue';

const modules = import.meta.glob<Component>(
  './*/{Dashboard,RuleExplorer,TheoryView,IntegralPanel,ImportDialog,TableExportDialog,ChebyshevLab}.vue',
);
const lazy = (path: string): Component => defineAsyncComponent(modules[`./${path}.vue`] ?? (async () => () => null));

/** The views that draw charts are loaded on first use, so that the window opens without ECharts. */
export const Dashboard = lazy('dashboard/Dashboard');
export const RuleExplorer = lazy('rule/RuleExplorer');
export const TheoryView = lazy('theory/TheoryView');
export const IntegralPanel = lazy('integral/IntegralPanel');
export const ImportDialog = lazy('import/ImportDialog');
export const TableExportDialog = lazy('table-export/TableExportDialog');
export const ChebyshevLab = lazy('chebyshev/ChebyshevLab');
