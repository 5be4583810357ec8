// What a column's name says, in English, Indonesian and a little German.
import { wordsOf } from '../../columns.ts';

const VOCABULARY = {
  id: 'id no nr num number nomor nomer nummer kode kd code key ref unique uuid',
  name: 'name nama full lengkap',
  customer:
    'customer cust client klien pelanggan plg pembeli konsumen consumer nasabah buyer shopper pemesan kunde kunden',
  person:
    'member anggota user pengguna account akun guest tamu patient pasien donor donatur subscriber student siswa loyalty card kartu',
  contact: 'email mail phone telepon telp hp wa',
  invoice:
    'invoice inv order transaction trans trx txn transaksi receipt nota faktur struk kwitansi kuitansi bon bukti pesanan bill booking basket rechnung rechnungs',
  sale: 'purchase sale penjualan pembelian jual beli ticket tiket',
  date: 'date time datetime timestamp tanggal tgl waktu datum',
  otherDate:
    'birth dob lahir ship shipping shipped delivery delivered kirim pengiriman due tempo signup join joined since registered registration daftar gabung first expiry updated',
  quantity: 'quantity qty qnt kuantitas banyak banyaknya pcs count volume menge anzahl',
  counted:
    'unit item piece barang produk sold ordered purchased bought terjual dibeli porsi ticket night pax kg liter',
  sum: 'jumlah jml jlh amount amt',
  total:
    'total subtotal revenue sale spend spent spending paid payment value nilai nominal omzet omset bayar pembayaran belanja tagihan pendapatan penjualan gmv betrag umsatz',
  price: 'price harga hrg tarif rate fare preis einzelpreis',
  cost: 'cost biaya fee charge',
  each: 'unit satuan each per',
  product: 'product produk item barang sku stock stok description deskripsi menu brand merek',
  trait:
    'type tipe jenis segment segmen category kategori group status level tier gender kelamin age umur usia city kota country negara region wilayah state provinsi address alamat zip postal pos store toko branch cabang cashier kasir seller employee rep method metode channel rating score skor year tahun month bulan day hari week hour jam line row baris index priority note catatan lat latitude lon lng longitude',
  adjustment:
    'discount diskon disc potongan tax pajak ppn vat shipping freight ongkir ongkos profit laba untung margin cogs modal hpp tip point poin percent persen pct balance saldo change kembalian income weight berat',
};

export type Meaning = keyof typeof VOCABULARY;

const MEANINGS = new Map<string, Meaning[]>();
for (const [meaning, words] of Object.entries(VOCABULARY)) {
  for (const word of words.split(' '))
    MEANINGS.set(word, [...(MEANINGS.get(word) ?? []), meaning as Meaning]);
}

/** The known words that a word is made of: "customerid" has two, and "orders" one. */
function knownWordsIn(word: string): string[] | undefined {
  if (MEANINGS.has(word)) return [word];
  if (word.endsWith('s') && MEANINGS.has(word.slice(0, -1))) return [word.slice(0, -1)];
  for (let cut = word.length - 2; cut >= 2; cut--) {
    const rest = MEANINGS.has(word.slice(0, cut)) && knownWordsIn(word.slice(cut));
    if (rest) return [word.slice(0, cut), ...rest];
  }
  return undefined;
}

/** What each word of a name can mean. An unknown word means nothing. */
function meaningsOf(name: string): Meaning[][] {
  return wordsOf(name)
    .split(' ')
    .flatMap((word) => knownWordsIn(word) ?? word)
    .map((word) => MEANINGS.get(word) ?? []);
}

/** Whether some word of the name has one of these meanings. */
export function mentions({ name }: { name: string }, ...meanings: Meaning[]): boolean {
  return meaningsOf(name).some((word) => word.some((meaning) => meanings.includes(meaning)));
}

/** Whether every word of the name has one of these meanings. */
export function saysOnly({ name }: { name: string }, ...meanings: Meaning[]): boolean {
  return meaningsOf(name).every((word) => word.some((meaning) => meanings.includes(meaning)));
}
