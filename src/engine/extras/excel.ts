import readWorkbook from 'read-excel-file/universal';
import { loadedExtras } from './extras.ts';

export const library = { readWorkbook };

loadedExtras().excel = library;
