import { people } from '../tables.js';

function overPeople(text, options) {
  return ({ spark }) => {
    people(spark).createOrReplaceTempView('people');
    return options ? spark.sql(text, options) : spark.sql(text);
  };
}

export const ordered = {
  'the names in use': overPeople(
    'SELECT current_database(), current_schema() s, current_catalog()',
  ),
  'the file of a row that is from none': overPeople('SELECT id, input_file_name() FROM people'),
  'named parameters': overPeople(
    'SELECT id, :more + 1, :word w FROM people WHERE city = :word OR id < :more ORDER BY id LIMIT :most',
    { args: { more: 3, word: "Bandung' OR 1=1 --", most: 4 } },
  ),
  'positional parameters': overPeople('SELECT id, ? FROM people WHERE age > ? ORDER BY id', {
    args: [2.5, 30],
  }),
  'a name as a parameter': overPeople('SELECT IDENTIFIER(:c) FROM IDENTIFIER(:t) ORDER BY id', {
    args: { c: 'people.name', t: 'people' },
  }),
  'SHOW COLUMNS': overPeople('SHOW COLUMNS IN people'),
  'DESCRIBE a column': overPeople('DESCRIBE people age'),
  'SHOW DATABASES': overPeople("SHOW DATABASES LIKE 'def*|x'"),
  'SHOW FUNCTIONS': overPeople("SHOW FUNCTIONS LIKE 'upp*'"),
  'SET of a key that has no value': overPeople('SET course.year'),
};
