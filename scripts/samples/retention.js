import { clamp, draws } from './random.js';

const LOCATIONS = ['Rural', 'Suburban', 'Urban'];
const MAY_BE_BLANK = { Age: 0.02, Location: 0.015, Feedback_Score: 0.03, Time_Spent_on_Site: 0.02 };

/** Customers who stay if they are content and buy, and leave if they keep needing help. */
export function retentionRows(count, seed) {
  const { normal, whole, chance, pick } = draws(seed);
  const rows = [];
  for (let id = 1; rows.length < count; id++) {
    const [contentment, interest] = [normal(), normal()];
    const gender = pick(['Female', 'Male']);
    const location = pick(LOCATIONS);
    const viewed = clamp(Math.round(26 + 9 * interest + 5 * normal()), 5, 49);
    const row = {
      Customer_ID: id,
      Age: whole(18, 69),
      Gender: gender,
      Location: location,
      Num_Interactions: clamp(Math.round(7 - contentment + 3 * normal()), 1, 14),
      Feedback_Score: clamp(Math.round(3.2 + 0.8 * contentment + 0.8 * normal()), 1, 5),
      Products_Purchased: clamp(
        Math.round(viewed * (0.36 + 0.04 * contentment + 0.12 * normal())),
        1,
        Math.min(viewed, 19),
      ),
      Products_Viewed: viewed,
      Time_Spent_on_Site: Number(clamp(32 + 9 * interest + 9 * normal(), 5, 60).toFixed(2)),
      Satisfaction_Score: clamp(Math.round(6 + 2.1 * contentment + normal()), 1, 10),
    };
    const isFedUp = row.Num_Interactions >= 10 && row.Feedback_Score <= 3;
    const logit =
      1.5 +
      0.6 * (row.Satisfaction_Score - 6) +
      0.2 * (row.Products_Purchased - 9) +
      0.015 * (row.Age - 43) -
      (isFedUp ? 2 : 0) -
      (location === 'Rural' ? 0.7 : 0);
    const stays = chance(1 / (1 + Math.exp(-logit)));
    Object.assign(row, {
      Retention_Status: stays ? 'Retained' : 'Churned',
      Gender_Encoded: Number(gender === 'Male'),
      Location_Encoded: LOCATIONS.indexOf(location),
      Retention_Status_Encoded: Number(stays),
    });
    for (const [name, share] of Object.entries(MAY_BE_BLANK)) if (chance(share)) row[name] = null;
    if (row.Location === null) row.Location_Encoded = null;
    rows.push(row);
    if (chance(0.01) && rows.length < count) rows.push(row);
  }
  return rows;
}
