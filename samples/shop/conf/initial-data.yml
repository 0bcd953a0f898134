# The shop's first data. It is loaded at start while these tables are empty.

Product(sencha):
  name: Sencha, first flush
  shelf: tea
  price: 14.50
  stock: 32
  picture: tin-green
  summary: Steamed spring leaves, sweet and grassy. Brew for a minute at 70 °C.

Product(assam):
  name: Assam breakfast
  shelf: tea
  price: 9.80
  stock: 54
  picture: tin-red
  summary: Malty and strong enough for milk. Brew for four minutes at a full boil.

Product(mint):
  name: Thé à la menthe
  shelf: tea
  price: 8.20
  stock: 4
  picture: tin-blue
  summary: Gunpowder green with dried spearmint. Pour it from a height.

Product(clay):
  name: Clay teapot
  shelf: pots
  price: 48.00
  stock: 7
  picture: pot-clay
  summary: Unglazed red clay that seasons with every brew. Holds 450 ml.

Product(kettle):
  name: Cast-iron kettle
  shelf: pots
  price: 86.00
  stock: 0
  picture: kettle
  summary: Enamelled inside, and keeps water hot through a long afternoon. Holds 1.2 l.

Product(porcelain):
  name: Porcelain teapot
  shelf: pots
  price: 39.00
  stock: 12
  picture: pot-white
  summary: Thin, white and neutral, for tasting one tea after another. Holds 800 ml.

Product(celadon):
  name: Celadon cup & saucer
  shelf: cups
  price: 22.00
  stock: 18
  picture: cup
  summary: A crackled green glaze that darkens slowly with use. Holds 180 ml.

Product(matcha):
  name: Matcha bowl
  shelf: cups
  price: 34.00
  stock: 3
  picture: bowl
  summary: Wide enough to whisk in, with a foot that sits well in the hand.

# The sign-in page shows this account's password.
Customer(guest):
  email: guest@example.org
  passwordHash: AQAAAAIAAYagAAAAENTWkh3KB+eYKnTfkV1eW8TyrglgwPloNO22c89UpddOak1aG4ftp8J3h5JJsf7VXg==
