Tag(red):
  name: Red

Tag(blue):
  name: Blue

Book(notes):
  title: "Notes: a start"
  price: 12.50
  author: ada
  tags: [red, blue]
  cover: HARD_BACK
  inPrint: yes
  published: 2024-01-31 14:30:00
  languages: [en, no]
