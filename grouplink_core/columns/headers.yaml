# Whole headers. Record ids rest on these lists, so a new word goes into header_words.txt.
# Case, accents, spaces and punctuation do not matter. Each entry is a tier, and a later tier counts
# only if no header is in an earlier one.

id:
  - record id
  - id
  - >-
    identifier, uid, uuid, guid, unique id, row id, listing id, place id, poi id, gers id, osm id,
    business id, location id, person id, contact id, author id, kennung, identifiant,
    identificador, identificativo, identyfikator, идентификатор
  - store id, shop id, branch id, outlet id, venue id, site id, filial id

# Headers that can only be the name of a business.
business:
  - >-
    business name, trading name, trade name, trading as, dba, dba name, doing business as,
    store name, shop name, place name, listing name, poi name, venue name, outlet name,
    restaurant name, facility name, establishment name, geschäftsname, betriebsname, enseigne,
    nom commercial, nom du magasin, nom de l'établissement, nombre comercial, nombre del negocio,
    insegna, nome fantasia, nome comercial, handelsnaam, winkelnaam

# The name of a business, or of a person if the rows are people.
name:
  - >-
    name, names, nom, nombre, nome, naam, namn, navn, nimi, nazwa, název, název firmy, nazwa firmy,
    название, наименование, bezeichnung, denominazione, dénomination, denominación
  - display name, location name, branch name, site name, filialname

# The name of a business, or a person's organisation.
company:
  - >-
    company, company name, organisation, organization, organisation name, organization name, org,
    org name, firm, firma, firmenname, unternehmen, unternehmensname, entreprise, société,
    nom de l'entreprise, raison sociale, empresa, nombre de la empresa, nome da empresa,
    razón social, razão social, organización, organização, azienda, nome azienda, ragione sociale,
    organizzazione, bedrijf, bedrijfsnaam, organisatie, företag, företagsnamn, virksomhed, yritys,
    компания, организация
  - legal name, account name, agency, agency name

affiliation:
  - >-
    affiliation, affiliations, affiliation name, employer, employer name, institution,
    institution name, institute, zugehörigkeit, arbeitgeber, einrichtung, employeur, afiliación,
    institución, affiliazione, istituzione, afiliação, instituição, affiliatie, werkgever, afiliacja

# The name, for want of anything better.
title:
  - >-
    business, store, shop, listing, venue, outlet, merchant, establishment, geschäft, betrieb,
    magasin, établissement, negocio, tienda, establecimiento, negozio, loja, winkel, sklep
  - title, titel, titre, título, titolo

# Headers that show the rows to be people.
person:
  - >-
    first name, last name, given name, family name, surname, forename, full name, person,
    person name, author, author name, employee, job title, orcid, vorname, nachname, prénom,
    nom de famille, apellido, apellidos, cognome, sobrenome, voornaam, achternaam, förnamn,
    efternamn, nazwisko, příjmení, фамилия

phone:
  - >-
    phone, phones, telephone, telephones, tel, phone number, telephone number, contact number,
    mobile, mobile phone, cell phone, landline, telefon, telefonnummer, telefonnr, rufnummer, handy,
    mobil, numéro de téléphone, portable, teléfono, teléfonos, número de teléfono, móvil, tfno,
    numero di telefono, cellulare, telefone, telemóvel, celular, telefoon, telefoonnummer, tlf,
    puhelin, puhelinnumero, numer telefonu, телефон

fax:
  - fax, faxes, telefax, facsimile, faxnummer, télécopie, télécopieur, faks, факс

url:
  - >-
    url, urls, website, websites, web, www, web address, webpage, homepage, domain, domains,
    domain name, internet, webseite, internetseite, internetadresse, webadresse, site web,
    site internet, sitio web, página web, sito, sito web, sito internet, webbplats, hemsida,
    hjemmeside, nettside, verkkosivu, strona www, strona internetowa, сайт, веб-сайт
  - site, link

email:
  - >-
    email, emails, mail, email address, email addresses, email domain, mail domain, mail server,
    email server, email adresse, mailadresse, courriel, adresse email, adresse mail, correo,
    correo electrónico, posta elettronica, correio eletrónico, emailadres, epost, sähköposti,
    электронная почта

address:
  - full address, formatted address, addr full, addresses freeform
  - >-
    address, addresses, street address, postal address, mailing address, address line, adresse,
    anschrift, dirección, domicilio, indirizzo, endereço, morada, adres, adress, osoite, adresa,
    адрес

category:
  - >-
    category, categories, amenity, shop, tourism, craft, healthcare, leisure, industry, sector,
    business type, store type, kategorie, branche, catégorie, secteur, activité, categoría, rubro,
    actividad, settore, categorie, kategori, bransch, kategoria, branża, категория
  - basic category, taxonomy, naics, sic, nace

location:
  - location, standort, localisation, ubicación, localização, locatie, lokalizacja
  - >-
    state, region, province, county, bundesland, kanton, canton, département, provincia, estado,
    regione, região, distrito, provincie, län, fylke, województwo, регион, область
  - >-
    city, town, locality, municipality, stadt, ort, gemeinde, ville, commune, localité, ciudad,
    localidad, municipio, città, comune, località, cidade, localidade, stad, plaats, woonplaats,
    kaupunki, miasto, miejscowość, město, obec, город

country:
  - country code, country iso, iso country code, ländercode, code pays, código de país, landcode
  - country, countries, land, pays, país, paese, nazione, maa, kraj, země, страна

# Words that may stand beside a header without changing it: "Business Phone No.", "contact:fax".
qualifier:
  - >-
    contact, business, company, store, shop, office, work, main, primary, secondary, other, alt,
    alternate, alternative, official, number, numbers, no, nr, num, url, code, addr, address,
    addresses, properties, tags, attributes, kontakt, principal, de, du, di
