//! Builds the firmware's tables into `OUT_DIR`, with a function for each.

use std::error::Error;

use morphishash_builder::{Builder, Check, ColumnType, Input, Layout, Postcard, Record};

#[path = "src/rows.rs"]
mod rows;

type Outcome = Result<(), Box<dyn Error>>;

fn main() -> Outcome {
    println!("cargo::rerun-if-changed=memory.x");
    commands()?;
    completions()?;
    devices()?;
    badges()?;
    routes()?;
    cards()?;
    Ok(())
}

fn commands() -> Outcome {
    let entries = rows::COMMANDS.map(|(name, command)| (name, Record(command)));
    Ok(Builder::new().ignore_case(true).keep_order(true).map(entries)?.write_to_out_dir("commands.mph")?)
}

/// What the Tab key can complete in the shell.
fn completions() -> Outcome {
    let lines = ["call shell::blink", "call shell::locate", "check all", "info ", "name 0x"];
    Ok(Builder::new().layout(Layout::Sorted).set(lines)?.write_to_out_dir("completions.mph")?)
}

fn devices() -> Outcome {
    let entries = rows::DEVICES.map(|(id, device)| (id, Postcard(device)));
    Ok(Builder::new().map(entries)?.write_to_out_dir("devices.mph")?)
}

/// One set of keys in both layouts: which badges are known, and a slot for each badge in an array of the firmware's own.
fn badges() -> Outcome {
    let badges = || (0..rows::BADGES).map(rows::badge);
    Builder::new().layout(Layout::Rs).check(Check::Fingerprint(16)).set(badges())?.write_to_out_dir("badges.mph")?;
    Ok(Builder::new().function(badges())?.write_to_out_dir("badge_slots.mph")?)
}

/// A table for an SPI flash chip, with each card beside its doors in one page of the chip, and two small ones to replace it.
fn cards() -> Outcome {
    let [first, second] = rows::UPDATES;
    for (file, serials) in [("cards.mph", 0..rows::CARDS), ("first_update.mph", first), ("second_update.mph", second)] {
        let entries = serials.map(|serial| (rows::card(serial), rows::doors_of(serial)));
        Builder::new().block_size(256).map(entries)?.write_to_out_dir(file)?;
    }
    Ok(())
}

/// One file as both kinds of table: ranges for the best route, and routes for every match.
fn routes() -> Outcome {
    Builder::new().ranges_file(Input::new("routes.txt").key_type(ColumnType::Ip))?.write_to_out_dir("ports.mph")?;
    Ok(Builder::new().routes_file(Input::new("routes.txt"))?.write_to_out_dir("routes.mph")?)
}
