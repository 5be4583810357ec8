// The script of every worker, where it is built apart from the page's code.
import { listen } from './listen.ts';

listen();
