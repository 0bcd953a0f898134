-- !Ups

CREATE TABLE "Customers" (
    "Email" TEXT NOT NULL CONSTRAINT "PK_Customers" PRIMARY KEY,
    "PasswordHash" TEXT NOT NULL
);

CREATE TABLE "Products" (
    "Id" INTEGER NOT NULL CONSTRAINT "PK_Products" PRIMARY KEY AUTOINCREMENT,
    "Name" TEXT NOT NULL,
    "Shelf" TEXT NOT NULL,
    "Price" TEXT NOT NULL,
    "Stock" INTEGER NOT NULL,
    "Picture" TEXT NOT NULL,
    "Summary" TEXT NOT NULL
);

CREATE TABLE "Orders" (
    "Id" INTEGER NOT NULL CONSTRAINT "PK_Orders" PRIMARY KEY AUTOINCREMENT,
    "Customer" TEXT NOT NULL,
    "ProductId" INTEGER NOT NULL,
    "Name" TEXT NOT NULL,
    "Count" INTEGER NOT NULL,
    "Total" TEXT NOT NULL,
    "Delivery" TEXT NOT NULL,
    "Due" TEXT NULL,
    "Gift" INTEGER NOT NULL,
    "Note" TEXT NULL,
    "Photo" TEXT NULL,
    CONSTRAINT "FK_Orders_Products_ProductId" FOREIGN KEY ("ProductId") REFERENCES "Products" ("Id") ON DELETE RESTRICT
);

CREATE INDEX "IX_Orders_Customer" ON "Orders" ("Customer");

CREATE INDEX "IX_Orders_ProductId" ON "Orders" ("ProductId");

-- !Downs

DROP TABLE "Orders";
DROP TABLE "Products";
DROP TABLE "Customers";
