import { clamp, draws } from './random.js';

const CONTRACTS = ['Month-to-month', 'One year', 'Two year'];
const PAYMENTS = ['Electronic check', 'Mailed check', 'Bank transfer', 'Credit card'];
const FEES = { No: 20, DSL: 48, 'Fiber optic': 76 };

/** Telephone subscribers, who leave when they are new, unbound and paying a lot. */
export function subscriberRows(count, seed) {
  const { normal, chance, pick } = draws(seed);
  const yesOrNo = (share) => (chance(share) ? 'Yes' : 'No');
  const rows = [];
  while (rows.length < count) {
    const loyalty = normal();
    const term = loyalty < 0.15 ? 0 : loyalty < 0.75 ? 1 : 2;
    const tenure = clamp(Math.round(30 + 16 * loyalty + 14 * normal()), 0, 72);
    const internet = pick(['No', 'DSL', 'DSL', 'Fiber optic', 'Fiber optic']);
    const [security, support, television] = [0.4 + 0.1 * term, 0.3 + 0.15 * term, 0.5].map(
      (share) => (internet === 'No' ? 'No internet service' : yesOrNo(share)),
    );
    const monthly =
      FEES[internet] +
      7 * [security, support, television].filter((each) => each === 'Yes').length +
      2 * normal();
    const [isSenior, payment] = [
      chance(0.16),
      term === 0 && chance(0.3) ? PAYMENTS[0] : pick(PAYMENTS),
    ];
    const logit =
      -0.3 -
      0.035 * tenure -
      0.9 * term +
      0.03 * (monthly - 60) +
      0.5 * isSenior +
      0.6 * (payment === PAYMENTS[0]) +
      0.6 * (support === 'No');
    rows.push({
      customerID: `C${String(1000 + 7 * rows.length)}`,
      gender: pick(['Female', 'Male']),
      SeniorCitizen: Number(isSenior),
      Partner: yesOrNo(0.4 + 0.1 * term),
      tenure,
      InternetService: internet,
      OnlineSecurity: security,
      TechSupport: support,
      StreamingTV: television,
      Contract: CONTRACTS[term],
      PaperlessBilling: yesOrNo(0.6),
      PaymentMethod: payment,
      MonthlyCharges: monthly.toFixed(2),
      TotalCharges:
        tenure === 0 && chance(0.2)
          ? ' '
          : (Math.max(tenure, 1) * monthly * (1 + 0.03 * normal())).toFixed(2),
      Churn: yesOrNo(1 / (1 + Math.exp(-logit))),
    });
  }
  return rows;
}
