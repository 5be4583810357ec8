import type { ColumnProfile } from '../profile.ts';
import { isNamed } from '../roles.ts';
import type { Role } from '../roles.ts';

const USERS =
  'user|customer|member|client|reviewer|reader|viewer|listener|student|pengguna|pelanggan|pembeli|anggota|konsumen|pembaca|penonton|mahasiswa|siswa';
const ITEMS =
  'item|movie|film|product|book|song|track|artist|game|anime|course|stock|place|produk|barang|buku|lagu|menu|tempat|wisata';
const RATINGS = 'rating|ratings|score|stars|star|nilai|skor|bintang|penilaian';
const RATING_HINT = new RegExp(`(${RATINGS})$|^(rating|score|nilai|skor|bintang)`);
const COUNTS = /^(count$|quantity|qty|plays|views|clicks|jumlah|banyak)|(play|view|click)count$/;

/** Scales of stars or points have no more levels than this. */
const MOST_LEVELS = 21;
/** Text with no more values than this is more likely a category, such as a gender. */
const FEW_IDS = 5;

function idRole(name: string, label: string, nouns: string, otherNames: RegExp): Role {
  return {
    name,
    label,
    noun: name,
    fits: ({ kind, present }) => (kind === 'text' || kind === 'number') && present > 0,
    // Tastes are learnt from users who rate several items, and items that several users rate.
    suits: (column) =>
      (column.kind === 'text' || column.isWhole) &&
      column.distinct > 1 &&
      column.distinct < column.present &&
      !isNamed(column, RATING_HINT) &&
      !isNamed(column, COUNTS),
    names: [
      new RegExp(`^(id|kode|no|nomor)?(${nouns})(id|no|code|number)?$`),
      new RegExp(`^(nama|judul)(${nouns})$|^(${nouns})(name|title)$`),
      otherNames,
    ],
    guess(columns) {
      const { name: column } =
        columns.find((each) => isNamed(each, new RegExp(nouns))) ??
        columns.find(
          ({ isId, kind, distinct }) => isId || (kind === 'text' && distinct > FEW_IDS),
        ) ??
        columns[0];
      return {
        column,
        doubt: `No name says which column is the ${name}. "${column}" was taken because its values repeat.`,
      };
    },
  };
}

const isScale = ({ distinct }: ColumnProfile): boolean => distinct <= MOST_LEVELS;

const RATING: Role = {
  name: 'rating',
  label: 'Rating',
  noun: 'rating',
  fits: ({ kind, present }) => kind === 'number' && present > 0,
  suits: ({ isId }) => !isId,
  names: [
    new RegExp(`^(${RATINGS})$`),
    new RegExp(`^(jumlahbintang|(${USERS}|${ITEMS})(${RATINGS}))$`),
  ],
  guess(columns) {
    const named = columns.filter((column) => isNamed(column, RATING_HINT));
    const counts = columns.find((column) => isNamed(column, COUNTS));
    const likeliest =
      named.find(isScale) ?? named[0] ?? counts ?? columns.find(isScale) ?? columns[0];
    const column = likeliest.name;
    if (likeliest === counts)
      return {
        column,
        doubt: `"${column}" was taken as the rating, but it seems to be a count. For counts, tick implicitPrefs.`,
      };
    if (named.length === 1 && isScale(likeliest)) return { column };
    return {
      column,
      doubt: `No column is clearly the rating. "${column}" was taken as the likeliest.`,
    };
  },
};

export const ALS_ROLES = [
  idRole('user', 'User', USERS, /^(uid|nim|nama|name)$/),
  idRole('item', 'Item', ITEMS, /^(isbn|asin|sku|title|judul)$/),
  RATING,
];
