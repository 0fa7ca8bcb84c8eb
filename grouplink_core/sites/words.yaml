# Words of addresses and names, in cleaned form: lower case, and without accents.
# In `ways`, `sides` and `spellings`, a line holds the ways of writing one word.

# Kinds of street and of place. They are often left out, so only two different ones count.
ways:
  - street st str strasse straat stra strada stree saint sankt
  - avenue ave av avenida avda avd avinguda aven avn
  - road rd
  - boulevard blvd bd boul bld bulevar bulvar bulvari blv бульвар бул
  - drive dr drv doctor doktor doutor
  - lane ln
  - place pl platz plaza plz plza pza piazza pzza praca pca plein plac placa площадь пл
  - court ct crt
  - circle cir
  - square sq
  - terrace ter terr tce
  - parkway pkwy pky
  - highway hwy route rte rt rodovia rod carretera ctra шоссе
  - freeway fwy expressway expy expwy
  - turnpike tpke tpk pike
  - trail trl
  - crescent cres
  - parade pde
  - close
  - way wy
  - alley allee aleja alameda
  - mall centre center ctr centro zentrum
  - rue rua
  - chemin chem camino caminho
  - quai
  - cours corso cso
  - impasse imp
  - calle cl cll carrer
  - carrera cra kr
  - paseo pso passeig
  - calzada calz
  - travessa trav tv travesia
  - estrada estr
  - via viale vle
  - largo
  - weg
  - gasse
  - laan
  - gracht kade
  - gatan gata gade katu
  - vagen vag vej veien vei vegen
  - ulica ul ulice улица ул вулиця вул
  - проспект просп пр пркт
  - переулок пер
  - набережная наб
  - utca ut
  - namesti nam
  - caddesi cadde cad cd
  - sokak sokagi sok sk
  - mahallesi mahalle mah mh
  - jalan jl jln
  - duong
  - marg
  - οδοσ λεωφοροσ λεωφ
  - شارع طريق
  - רחוב רח
  - ถนน ซอย

# Ways that are written in one word with the street's name.
endings: strasse str straat platz allee gasse weg laan plein gracht kade gatan gade katu vagen vej
  veien vegen

sides:
  - n north nth nord norte noord
  - s south sth sud sur sul zuid
  - e east ost oost est este leste
  - w west ouest oeste ovest
  - ne northeast
  - nw northwest
  - se southeast
  - sw southwest

spellings:
  - 1º first
  - 2º second
  - 3º third
  - 4º fourth
  - 5º fifth
  - 6º sixth
  - 7º seventh
  - 8º eighth
  - 9º ninth
  - 10º tenth
  - 11º eleventh
  - 12º twelfth
  - mount mt
  - fort ft
  - point pt
  - heights hts
  - general gen gral
  - presidente pres pdte
  - professor prof
  - santa sta
  - santo sto
  - faubourg fbg fg

# A part of a building, before its number or letter.
units: suite suites ste unit units apt apartment flat shop store stall space spc room rm floor fl flr
  level lvl bldg building kiosk booth bay lot box local locales loja lj sala piso planta puerta
  andar oficina of bureau etage batiment bat interno piano lokal lok kat daire blok lantai lt офис
  оф кв пом помещение этаж эт павильон

# A floor or a room, after its number.
floors: floor fl flr etage og stock andar piso piano этаж 階 楼 樓 层 層 室 층 호

# Words that tell no two addresses apart.
address_fillers: the of at and de del la las los el le les du des da do dos das di della dei der den
  van von am an im no nr num numero nro bis sn us state дом город 丁 目 番 地 号 號

# Words that tell no two names apart.
name_fillers: the of at and in on for an de del la las los el le les du des da do di il der die das und
  et en van von inc llc ltd co corp company corporation limited gmbh dba store stores shop branch
  filiale sucursal ооо ип

# Places that hold many shops. In a name, such a word and the one before it say where the shop is.
venues: mall plaza galleria arcade arcaden outlets airport terminal concourse stadium arena precinct
  square sq towncenter shopping einkaufszentrum flughafen bahnhof hauptbahnhof hbf aeroport aeropuerto

# What a business does. Sharing one of these does not make two names agree.
trades: academy agency apotheek apotheke apteka atm auto automotive backerei bakery bakkerij banca
  banco bank banque bar barber barbers bbq beauty beer bistro books boucherie boulangerie boutique
  brasserie buffet burger burgers cafe cafeteria caffe cantina car care catering center centre centro
  chemist chicken child children childrens chinese church cleaners clinic clinica clinique club cocina
  coffee coiffure college community convenience cuisine day daycare deli delicatessen dental dentist
  diner dining discount drug drugs eczanesi ecole elementary escola escuela express family farmacia
  fashion fast fitness florist food foods friseur fuel gallery garage gas grill grille grocery group
  grundschule gym hair hardware health high home hospital hotel house imbiss inn insurance italian
  japanese kebab kindergarten kiosk kitchen lanchonete laundry learning liquor liquors lounge market
  markt mart meat medical mercado metzgerei mexican mini mobile motel nail nails new nursery office
  optical optik osteria outlet padaria panaderia pharmacie pharmacy pizza pizzeria praxis preschool
  primary pub public restaurant restaurante restoran ristorante room salon sandwich school schools
  schule seafood service services snack spa sports station steak steakhouse studio super supercenter
  supermarche supermarket supermarkt supermercado supermercato superstore sushi tacos tankstelle
  taqueria tavern tea thai tienda trattoria wine wines аптека банк бар кафе магазин продукты ресторан
  салон супермаркет 약국 식당 카페 마트
