//! An order drawn in layers. A line that spans layers has a slot of its own in each, so it never runs behind a box.

use workbench_kernel::Name;

use super::{Anchor, Area, Drawing, MARGIN, Shape, TEXT, Text, label, text_width, widest};
use crate::report::statistics::order::Order;

const LINE: i32 = 16;
const PADDING: i32 = 8;
const ACROSS: i32 = 24;
const DOWN: i32 = 56;
const BADGE: i32 = 18;
const SWEEPS: usize = 8;

/// A class's box, or else a place through which a line passes.
struct Slot {
    layer: usize,
    lines: Vec<String>,
    area: Area,
}

/// Draws the classes, each above those that it covers. The covers are numbered from 1.
pub fn draw(systems: &[Name], order: &Order) -> Drawing {
    let (mut slots, paths) = slots(systems, order);
    let links: Vec<_> = paths.iter().flat_map(|path| path.windows(2)).collect();
    let layers = arrange(&slots, &links);
    place(&mut slots, &layers, &links);

    let mut drawing = Drawing::default();
    let lines: Vec<_> = paths.iter().map(|path| points(&slots, path)).collect();
    for points in &lines {
        points.iter().for_each(|&(x, y)| drawing.reach(x, y));
        drawing.shapes.push(Shape::Line { points: points.clone() });
    }
    for Slot { lines, area, .. } in &slots[..order.classes.len()] {
        drawing.outline(*area, "panel");
        for (line, place) in lines.iter().zip(1..) {
            let at = (area.centre().0, area.centre().1 + (2 * place - 1 - lines.len() as i32) * LINE / 2);
            let is_count = place as usize == lines.len();
            let text = Text::new(line, at, Anchor::Middle, if is_count { 11 } else { TEXT });
            drawing.write(if is_count { text.faint() } else { text.bold() });
        }
    }
    number(&mut drawing, &lines);
    drawing
}

/// The classes' slots and then the lines', and for each cover its slots from the top.
fn slots(systems: &[Name], order: &Order) -> (Vec<Slot>, Vec<Vec<usize>>) {
    let mut slots: Vec<Slot> = Vec::new();
    for (place, class) in order.classes.iter().enumerate() {
        let uppers = order.covers.iter().filter(|cover| cover.lower == place);
        let layer = uppers.map(|cover| slots[cover.upper].layer + 1).max().unwrap_or(0);
        let names = class.systems.iter().map(|&system| label(&systems[system]));
        let lines: Vec<_> = names.chain([format!("accepts {}", class.accepted)]).collect();
        let (width, height) = (widest(&lines) + 3 * PADDING, lines.len() as i32 * LINE + 2 * PADDING);
        slots.push(Slot { layer, lines, area: Area { x: 0, y: 0, width, height } });
    }
    let paths = order.covers.iter().map(|cover| {
        let mut path = vec![cover.upper];
        for layer in slots[cover.upper].layer + 1..slots[cover.lower].layer {
            path.push(slots.len());
            slots.push(Slot { layer, lines: Vec::new(), area: Area { x: 0, y: 0, width: 0, height: 0 } });
        }
        path.push(cover.lower);
        path
    });
    let paths = paths.collect();
    (slots, paths)
}

/// Each layer's slots from the left. To lessen crossings, a slot moves to the mean place of its neighbours.
fn arrange(slots: &[Slot], links: &[&[usize]]) -> Vec<Vec<usize>> {
    let mut layers = vec![Vec::new(); slots.iter().map(|slot| slot.layer + 1).max().unwrap_or(0)];
    slots.iter().enumerate().for_each(|(place, slot)| layers[slot.layer].push(place));
    let mut places = vec![0.0; slots.len()];
    for sweep in 0..=SWEEPS {
        // Even sweeps go down and look up; odd ones go up and look down.
        let (own, other) = if sweep % 2 == 0 { (1, 0) } else { (0, 1) };
        for step in 0..layers.len() {
            let at = if sweep % 2 == 0 { step } else { layers.len() - 1 - step };
            let layer = &mut layers[at];
            let mean = |slot: usize| {
                let near: Vec<f64> =
                    links.iter().filter(|link| link[own] == slot).map(|link| places[link[other]]).collect();
                if near.is_empty() { places[slot] } else { near.iter().sum::<f64>() / near.len() as f64 }
            };
            layer.sort_by(|&a, &b| mean(a).total_cmp(&mean(b)));
            for (place, &slot) in layer.iter().enumerate() {
                places[slot] = (place as f64 + 0.5) / layer.len() as f64;
            }
        }
    }
    layers
}

/// Puts each slot as nearly under those above it as its neighbours allow. Slots are as tall as their layer.
fn place(slots: &mut [Slot], layers: &[Vec<usize>], links: &[&[usize]]) {
    let mut y = MARGIN;
    for layer in layers {
        let height = layer.iter().map(|&slot| slots[slot].area.height).max().unwrap_or(0);
        let (mut free, mut pushed) = (i32::MIN, 0);
        for &slot in layer {
            let above: Vec<_> =
                links.iter().filter(|link| link[1] == slot).map(|link| slots[link[0]].area.centre().0).collect();
            let area = &mut slots[slot].area;
            let wanted = above.iter().sum::<i32>() / above.len().max(1) as i32 - area.width / 2;
            *area = Area { x: wanted.max(free), y, height, ..*area };
            (free, pushed) = (area.x + area.width + ACROSS, pushed + area.x - wanted);
        }
        layer.iter().for_each(|&slot| slots[slot].area.x -= pushed / layer.len() as i32);
        y += height + DOWN;
    }
    let left = slots.iter().map(|slot| slot.area.x).min().unwrap_or(0);
    slots.iter_mut().for_each(|slot| slot.area.x += MARGIN - left);
}

/// A line from the foot of the first slot to the head of the last.
fn points(slots: &[Slot], path: &[usize]) -> Vec<(i32, i32)> {
    let ends = path.iter().map(|&slot| slots[slot].area).flat_map(|area| {
        let x = area.centre().0;
        [(x, area.y), (x, area.y + area.height)]
    });
    ends.skip(1).take(2 * path.len() - 2).collect()
}

/// Puts each line's number on it, as far as may be from the other numbers.
fn number(drawing: &mut Drawing, lines: &[Vec<(i32, i32)>]) {
    let mut taken: Vec<(i32, i32)> = Vec::new();
    for (points, number) in lines.iter().zip(1..) {
        let along = |ends: &[(i32, i32)], tenths: i32| {
            let [(x0, y0), (x1, y1)] = [ends[0], ends[1]];
            (x0 + (x1 - x0) * tenths / 10, y0 + (y1 - y0) * tenths / 10)
        };
        let spots = points.windows(2).flat_map(|ends| [5, 3, 7, 2, 8].map(|tenths| along(ends, tenths)));
        let room = |&(x, y): &(i32, i32)| {
            taken
                .iter()
                .map(|(other_x, other_y)| (x - other_x).abs().max((y - other_y).abs()))
                .fold(BADGE + 4, i32::min)
        };
        let Some((x, y)) = spots.min_by_key(|spot| -room(spot)) else { continue };
        let text = format!("{number}");
        let width = BADGE.max(text_width(&text, 10) + 6);
        drawing.outline(Area { x: x - width / 2, y: y - BADGE / 2, width, height: BADGE }, "paper");
        drawing.write(Text::new(text, (x, y), Anchor::Middle, 10));
        taken.push((x, y));
    }
}
