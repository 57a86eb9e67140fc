import {
  AlignedGridsModule,
  CellStyleModule,
  ClientSideRowModelApiModule,
  ClientSideRowModelModule,
  ColumnAutoSizeModule,
  ExternalFilterModule,
  GridStateModule,
  InfiniteRowModelModule,
  type Module,
  ModuleRegistry,
  PinnedRowModule,
  QuickFilterModule,
  RenderApiModule,
  RowApiModule,
  RowAutoHeightModule,
  RowSelectionModule,
  RowStyleModule,
  ScrollApiModule,
  TextFilterModule,
  TooltipModule,
} from 'ag-grid-community';

// An option or a call that needs another module logs an error, which fails the browser tests.
ModuleRegistry.registerModules([
  AlignedGridsModule,
  CellStyleModule,
  ClientSideRowModelApiModule,
  ClientSideRowModelModule,
  ExternalFilterModule,
  GridStateModule,
  InfiniteRowModelModule,
  PinnedRowModule,
  QuickFilterModule,
  RenderApiModule,
  RowApiModule,
  RowAutoHeightModule,
  RowSelectionModule,
  RowStyleModule,
  ScrollApiModule,
  TextFilterModule,
  TooltipModule,
]);

/** A double click on a column's edge fits it to its text. */
export const WITH_AUTOSIZE: Module[] = [ColumnAutoSizeModule];

/** Autosize sets a timer for every row that changes, which is too many where thousands change each second. */
export const WITHOUT_AUTOSIZE: Module[] = [];
