import { expect, test } from 'vitest';
import { positiveOf } from '../../src/jobs/labels.ts';

test.each([
  ['Yes', 'No'],
  ['Y', 'N'],
  ['true', 'false'],
  ['1', '0'],
  ['1.0', '-1.0'],
  ['ya', 'TIDAK '],
  ['Sudah', 'Belum'],
  ['positif', 'negatif'],
  ['good', 'bad'],
  ['Puas', 'Tidak puas'],
  ['Puas', 'Kecewa'],
  ['Not bad', 'Bad'],
  ['satisfied', 'neutral or dissatisfied'],
  ['Churned', 'Not churned'],
  ['Churned', "Didn't churn"],
  ['Fraud', 'non-fraud'],
  ['Active', 'Inactive'],
  ['Lancar', 'Tidak Lancar'],
  ['Lulus', 'Gagal'],
  ['Churn', 'No'],
  ['spam', 'ham', 'is_spam'],
  ['Churned', 'Stayed', 'Churn status'],
  ['Failed', 'Passed', 'failed'],
  ['Retained', 'Churned', 'Retention_Status'],
  ['Attrited Customer', 'Existing Customer', 'Attrition_Flag'],
  ['malignant', 'benign'],
])('%s is positive beside %s, in either order', (positive, other, column?: string) => {
  expect(positiveOf([positive, other], column)).toBe(positive);
  expect(positiveOf([other, positive], column)).toBe(positive);
});

test.each([
  [['M', 'F']],
  [['1', '2']],
  [['A', 'B']],
  [['cat', 'dog']],
  [['Type N', 'Type S']],
  [['Yes', 'yes']],
  [['Yes']],
  [['Yes', 'No', 'Maybe']],
])('%j has no positive side', (values) => {
  expect(positiveOf(values, 'type')).toBeUndefined();
});
