import { execFileSync } from 'node:child_process';
import { sparkPython } from '../../scripts/python.js';

execFileSync(sparkPython(), ['tests/spark/record_rdd.py'], { stdio: 'inherit' });
