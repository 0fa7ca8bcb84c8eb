# What the demo's listings are made of. The places are real; every business is made up.
towns:  # state: {town: area code}
  WA: {Seattle: 206, Tacoma: 253, Spokane: 509, Olympia: 360}
  OR: {Portland: 503, Eugene: 541, Salem: 971}
  CA: {Fresno: 559, Oakland: 510, Sacramento: 916, Pasadena: 626, Modesto: 209}
  AZ: {Tucson: 520, Mesa: 480, Flagstaff: 928}
  CO: {Denver: 303, Pueblo: 719, Durango: 970}
  TX: {Austin: 512, Dallas: 214, Lubbock: 806, Waco: 254, Laredo: 956}
  MN: {Duluth: 218, Minneapolis: 612, Mankato: 507}
  IL: {Chicago: 312, Peoria: 309, Rockford: 815}
  OH: {Akron: 330, Toledo: 419, Dayton: 937, Columbus: 614}
  TN: {Memphis: 901, Knoxville: 865, Nashville: 615}
  GA: {Atlanta: 404, Macon: 478, Savannah: 912}
  FL: {Tampa: 813, Orlando: 407, Pensacola: 850, Sarasota: 941}
  NC: {Raleigh: 919, Asheville: 828, Charlotte: 704}
  PA: {Erie: 814, Scranton: 570, Allentown: 610}
  NY: {Albany: 518, Buffalo: 716, Ithaca: 607, Syracuse: 315}
  MA: {Boston: 617, Worcester: 508, Lowell: 978}
districts: [Airport, Downtown, Eastgate, Fairgrounds, Harbor, Heights, Midtown, Northside,
  Old Town, Parkway, Southside, Station, University, Uptown, West End]
streets: [Adams, Cedar, Chestnut, Church, Elm, Franklin, Grant, Hill, Jefferson, Lake, Lincoln,
  Madison, Maple, Mill, Oak, Park, Pine, Ridge, River, Spring, Sunset, Union, Walnut, Willow]
trades:  # category: what such a business calls itself
  bakery: [Bakery, Bagels, Bakehouse]
  cafe: [Coffee, Roasters, Cafe]
  restaurant: [Burgers, Pizza, Tacos, Noodles, Grill]
  pharmacy: [Pharmacy, Drugs]
  hardware store: [Hardware, Tools, Lumber]
  gym: [Fitness, Gym]
  car repair: [Tires, Auto Care, Motors]
  grocery: [Market, Foods, Grocers]
  hair salon: [Salon, Barbers]
  pet store: [Pets, Pet Supply]
  laundry: [Cleaners, Laundry]
  book store: [Books]
# A made-up word is one of each.
openings: [Al, Amb, Ar, Bal, Bex, Bram, Bri, Cal, Cas, Cor, Dal, Del, Dun, El, Es, Fal, Fen, Gal,
  Gil, Hal, Hes, Hol, Is, Jas, Jor, Kel, Kes, Lan, Lor, Mar, Mel, Nor, Nim, Ol, Or, Pel, Pim, Quil,
  Ral, Ros, Sel, Sor, Tal, Tam, Tor, Ul, Van, Vel, Wex, Win, Yar, Zan, Zel]
endings: [bard, berry, bow, brook, by, combe, dell, dora, fern, gate, grove, ham, ico, ina, ira,
  kin, lark, let, loch, mere, mont, nook, ock, ova, quist, rick, ster, stow, thorn, ton, vale, vik,
  wick, wyn, zano]
# Names that unrelated owners choose again and again, with their trade.
namesakes:
  Main Street Cafe: cafe
  Village Pharmacy: pharmacy
  Corner Market: grocery
  Family Barbers: hair salon
  City Cleaners: laundry
  Hometown Hardware: hardware store
  Downtown Pizza: restaurant
  Quality Auto Care: car repair
platforms: [pagelark.com, ordernook.com, biolinq.net]
# One company's inns each keep a name of their own, made of one of each.
inn_adjectives: [Amber, Copper, Crooked, Drowsy, Gilded, Hidden, Jolly, Lazy, Merry, Painted,
  Rusty, Silver, Velvet, Wandering, Whistling]
inn_nouns: [Anchor, Badger, Barrel, Compass, Falcon, Fiddle, Heron, Kettle, Lantern, Magpie, Otter,
  Plough, Stag, Thistle, Wheel]
