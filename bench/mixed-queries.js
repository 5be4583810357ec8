// An analyst's questions of the real data sets, in SQL that both engines read.

/** What each side holds in memory, from a file whose types it has detected itself. */
export const TABLES = {
  sales: {
    file: 'online_retail.csv',
    columns: `InvoiceNo AS invoice, StockCode AS product, Description AS description,
      Quantity AS quantity, InvoiceDate AS sold, CAST(UnitPrice AS DECIMAL(10, 3)) AS price,
      CustomerID AS customer, Country AS country`,
  },
  reviews: {
    file: 'food_reviews.csv',
    columns: 'Score AS score, Summary AS summary, Text AS body',
  },
  ratings: { file: 'movielens_ratings.csv', columns: 'userId AS viewer, movieId AS movie, rating' },
  movies: { file: 'movielens_movies.csv', columns: 'movieId AS movie, title, genres' },
};

/** Each orders its rows fully, so that they can be compared one by one. */
export const QUERIES = {
  'Self-join: products bought together abroad': `
    WITH baskets AS (SELECT DISTINCT invoice, product FROM sales WHERE country <> 'United Kingdom')
    SELECT a.product AS one, b.product AS other, count(*) AS together
    FROM baskets a JOIN baskets b ON a.invoice = b.invoice AND a.product < b.product
    GROUP BY a.product, b.product
    ORDER BY together DESC, one, other LIMIT 20`,

  'Self-join: viewers who agree': `
    SELECT a.viewer AS one, b.viewer AS other, count(*) AS films,
      avg(abs(a.rating - b.rating)) AS gap
    FROM ratings a JOIN ratings b ON a.movie = b.movie AND a.viewer < b.viewer
    GROUP BY a.viewer, b.viewer HAVING count(*) >= 100
    ORDER BY gap, one, other LIMIT 20`,

  'Cohorts: customers who come back': `
    WITH visits AS (
      SELECT customer, 12 * year(sold) + month(sold) AS period, quantity
      FROM sales WHERE customer IS NOT NULL),
    cohorts AS (SELECT customer, min(period) AS cohort FROM visits GROUP BY customer)
    SELECT cohort, period - cohort AS age, count(DISTINCT visits.customer) AS active,
      sum(quantity) AS units
    FROM visits JOIN cohorts ON visits.customer = cohorts.customer
    GROUP BY cohort, period - cohort
    ORDER BY cohort, age`,

  'Correlated mean: unusually large orders': `
    SELECT country, count(*) AS orders, sum(quantity) AS units
    FROM sales s
    WHERE quantity > 4 * (
      SELECT avg(o.quantity) FROM sales o WHERE o.product = s.product AND o.quantity > 0)
    GROUP BY country ORDER BY country`,

  'Correlated EXISTS: purchases later returned': `
    SELECT country, count(*) AS purchases, sum(quantity * price) AS worth
    FROM sales s
    WHERE quantity > 0 AND EXISTS (
      SELECT 1 FROM sales r
      WHERE r.customer = s.customer AND r.product = s.product AND r.quantity < 0 AND r.sold > s.sold)
    GROUP BY country ORDER BY country`,

  'CASE: kinds of order by price band': `
    SELECT band,
      sum(CASE WHEN invoice LIKE 'C%' THEN 1 ELSE 0 END) AS cancelled,
      sum(CASE WHEN quantity >= 24 THEN quantity * price ELSE 0 END) AS wholesale,
      avg(CASE WHEN customer IS NULL THEN quantity END) AS guest_units,
      count(CASE WHEN country IN ('France', 'Germany', 'Spain') THEN 1 END) AS nearby
    FROM (
      SELECT *, CASE WHEN price <= 0 THEN 'free' WHEN price < 1 THEN 'cheap'
        WHEN price < 5 THEN 'middling' WHEN price < 50 THEN 'dear' ELSE 'luxury' END AS band
      FROM sales) banded
    GROUP BY band ORDER BY band`,

  'Date parts: trade by quarter and hour': `
    SELECT year(sold) AS y, quarter(sold) AS q, hour(sold) AS h, count(*) AS n,
      sum(quantity) AS units, max(day(sold)) AS last_day, min(CAST(sold AS DATE)) AS opened
    FROM sales WHERE sold >= TIMESTAMP '2010-12-06 00:00:00'
    GROUP BY year(sold), quarter(sold), hour(sold)
    ORDER BY y, q, h`,

  'Decimals: takings, tax and discount': `
    SELECT country, sum(quantity * price) AS net, sum(round(quantity * price * 0.175, 2)) AS tax,
      sum(quantity * price * (1 - 0.05) + 0.30) AS discounted, avg(price) AS mean_price,
      max(abs(quantity * price)) AS largest
    FROM sales GROUP BY country ORDER BY country`,

  'Long texts: length and words': `
    SELECT score, avg(length(body)) AS characters,
      avg(length(body) - length(replace(body, ' ', ''))) AS spaces,
      count(DISTINCT upper(substring(trim(body), 1, 12))) AS openings,
      max(length(summary || ': ' || body)) AS longest
    FROM reviews GROUP BY score ORDER BY score`,

  'Long texts: search': `
    SELECT score, count(*) AS n,
      count(CASE WHEN lower(body) LIKE '%not%again%' THEN 1 END) AS never_again,
      count(CASE WHEN instr(lower(body), 'delicious') > 0 THEN 1 END) AS delicious,
      count(DISTINCT regexp_extract(body, '([0-9]+) (oz|ounce|pound)', 1)) AS weights
    FROM reviews WHERE body NOT LIKE '%<a href%'
    GROUP BY score ORDER BY score`,

  'Top three of each group: films by genres': `
    SELECT genres, place, title, votes FROM (
      SELECT genres, title, votes,
        row_number() OVER (PARTITION BY genres ORDER BY votes DESC, movie) AS place
      FROM (
        SELECT m.movie, title, genres, count(*) AS votes
        FROM ratings r JOIN movies m ON r.movie = m.movie
        WHERE rating >= 3 GROUP BY m.movie, title, genres) counted) ranked
    WHERE place <= 3 ORDER BY genres, place`,

  'Count distinct by group: reach of products': `
    SELECT product, count(DISTINCT customer) AS customers, count(DISTINCT invoice) AS invoices,
      count(DISTINCT country) AS countries, count(DISTINCT description) AS wordings
    FROM sales GROUP BY product
    ORDER BY customers DESC, product LIMIT 50`,
};
