//! Reading the values of flags.

use std::path::PathBuf;
use std::str::FromStr;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use mvn_core::{DiskMode, Model};
use mvn_driver::{FrontEnd, Policy, Stage, Target};
use mvn_link::Generation;

use crate::locale::{self, say};

#[derive(Clone)]
pub(crate) struct DiskOption {
    pub unit: u8,
    pub path: PathBuf,
    pub mode: DiskMode,
}

impl FromStr for DiskOption {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let parsed = text.split_once('=').and_then(|(unit, rest)| {
            let (path, mode) =
                rest.rsplit_once(':').filter(|(path, mode)| !path.is_empty() && mode.len() == 1)?;
            Some(Self {
                unit: decimal_or_hex(unit).ok()?,
                path: path.into(),
                mode: DiskMode::from_letter(mode)?,
            })
        });
        parsed.ok_or_else(|| say!("write it as in 0=data.txt:l", "escreva como em 0=dados.txt:l"))
    }
}

/// Text in which `\n`, `\r`, `\t`, `\\` and `\x1F` stand for bytes.
#[derive(Clone)]
pub(crate) struct Bytes(pub Vec<u8>);

impl FromStr for Bytes {
    type Err = String;

    fn from_str(mut text: &str) -> Result<Self, String> {
        let mut bytes = Vec::new();
        while let Some((before, escape)) = text.split_once('\\') {
            bytes.extend(before.bytes());
            let hex = || hex::decode(escape.strip_prefix('x')?.get(..2)?).ok()?.pop();
            let (byte, length) = match escape.bytes().next() {
                Some(b'n') => (Some(b'\n'), 1),
                Some(b'r') => (Some(b'\r'), 1),
                Some(b't') => (Some(b'\t'), 1),
                Some(b'\\') => (Some(b'\\'), 1),
                _ => (hex(), 3),
            };
            bytes.push(byte.ok_or_else(|| {
                say!(
                    "after `\\` come n, r, t, \\ or x and two hexadecimal digits",
                    "depois de `\\` vêm n, r, t, \\ ou x e dois dígitos hexadecimais"
                )
            })?);
            text = &escape[length..];
        }
        bytes.extend(text.bytes());
        Ok(Self(bytes))
    }
}

/// `UNIT=TEXT:MODE`.
#[derive(Clone)]
pub(crate) struct HeldDisk {
    pub unit: u8,
    pub bytes: Bytes,
    pub mode: DiskMode,
}

impl FromStr for HeldDisk {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let parts = text.split_once('=').and_then(|(unit, rest)| {
            let (held, mode) = rest.rsplit_once(':').filter(|(_, mode)| mode.len() == 1)?;
            Some((decimal_or_hex(unit).ok()?, held, DiskMode::from_letter(mode)?))
        });
        let (unit, held, mode) =
            parts.ok_or_else(|| say!("write it as in 0=hello:l", "escreva como em 0=texto:l"))?;
        Ok(Self { unit, bytes: held.parse()?, mode })
    }
}

pub(super) fn generation() -> impl TypedValueParser<Value = Generation> {
    PossibleValuesParser::new([Generation::Classic, Generation::Modern].map(Generation::name)).map(
        |name| {
            if name == Generation::Modern.name() { Generation::Modern } else { Generation::Classic }
        },
    )
}

pub(super) fn model() -> impl TypedValueParser<Value = Model> {
    PossibleValuesParser::new(Model::ALL.iter().map(|model| model.name()))
        .map(|name| Model::from_name(&name).unwrap_or_default())
}

pub(super) fn target() -> impl TypedValueParser<Value = Target> {
    PossibleValuesParser::new(Target::ALL.iter().map(|target| target.name()))
        .map(|name| Target::from_name(&name).unwrap_or_default())
}

pub(super) fn stage() -> impl TypedValueParser<Value = Stage> {
    PossibleValuesParser::new(["tokens", "ast", "ir", "asm"]).map(|name| match name.as_str() {
        "tokens" => Stage::Tokens,
        "ast" => Stage::Tree,
        "ir" => Stage::Ir,
        _ => Stage::Assembly,
    })
}

pub(super) fn language(name: &str) -> Result<&'static FrontEnd, String> {
    FrontEnd::named(name).map_err(|cause| cause.get(locale::current()).to_owned())
}

pub(super) fn warning(name: &str) -> Result<String, String> {
    Policy::default().deny(name).map_err(|cause| cause.get(locale::current()).to_owned())?;
    Ok(name.to_owned())
}

pub(super) fn pair(separator: char) -> impl Fn(&str) -> Result<(String, String), String> + Clone {
    move |text| {
        let halves = text
            .split_once(separator)
            .filter(|(left, right)| !left.is_empty() && !right.is_empty());
        let halves = halves.map(|(left, right)| (left.to_owned(), right.to_owned()));
        halves.ok_or_else(|| {
            say!(
                "it needs something on each side of a `{separator}`",
                "escreva algo antes e depois de `{separator}`"
            )
        })
    }
}

/// `FROM:TO`, or one place.
pub(super) fn range(text: &str) -> Result<(String, Option<String>), String> {
    if !text.contains(':') {
        return Ok((text.to_owned(), None));
    }
    pair(':')(text).map(|(from, to)| (from, Some(to)))
}

pub(super) fn hex_address(text: &str) -> Result<u16, String> {
    let digits = text.strip_prefix("0x").or(text.strip_prefix('/')).unwrap_or(text);
    let address = u16::from_str_radix(digits, 16).ok().filter(|&address| address <= 0xFFF);
    address.ok_or_else(|| {
        say!("an address is hexadecimal, from 0 to FFF", "um endereço é hexadecimal, de 0 a FFF")
    })
}

pub(super) fn decimal_or_hex<T: TryFrom<u64>>(text: &str) -> Result<T, String> {
    let number = text
        .strip_prefix("0x")
        .map_or_else(|| text.parse(), |digits| u64::from_str_radix(digits, 16));
    let number = number.map_err(|_| {
        say!("write a whole number, in decimal", "escreva um número inteiro, em decimal")
    })?;
    T::try_from(number).map_err(|_| say!("it is too large", "o número é grande demais"))
}
