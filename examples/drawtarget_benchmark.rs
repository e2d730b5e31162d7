//! Compares both embedded-graphics targets with a plain driver, and checks that their pictures are exact.

#[path = "support/comparison.rs"]
mod comparison;
#[path = "support/scenes.rs"]
mod scenes;

use comparison::{Measure, Scene, baseline, buffered, geometric_mean, line_seconds, psnr, streaming};

const QUALITY: u8 = 85;

fn cells(measure: &Measure, baseline: usize) -> String {
    let bytes = measure.bytes;
    let host = measure.host_time.as_secs_f64() * 1e3;
    format!("{bytes:>8} {:>7.2} s {:>6.1}x {host:>6.1} ms", line_seconds(bytes), baseline as f64 / bytes as f64)
}

fn main() {
    println!("{:16}|{:^21}|{:^38}|{:^38}", "", "baseline", "streaming", "buffered");
    let headings = format!("{:>8} {:>9} {:>7} {:>9}", "bytes", "line", "fewer", "host");
    println!("{:16}| {:>8} {:>9}  | {headings} | {headings}", "scene", "bytes", "line");
    let mut gains = [Vec::new(), Vec::new()];
    let mut busiest = 0.0_f64;
    for scene in Scene::STILL.into_iter().chain([Scene::Clock, Scene::Menu, Scene::Photo]) {
        let plain = baseline(scene);
        let ours = [streaming(scene), buffered(scene, None)];
        assert!(ours.iter().all(|measure| measure.picture == plain.picture), "{scene:?} has a wrong pixel");
        println!(
            "{:16}| {:>8} {:>7.2} s  | {} | {}",
            format!("{scene:?}"),
            plain.bytes,
            line_seconds(plain.bytes),
            cells(&ours[0], plain.bytes),
            cells(&ours[1], plain.bytes)
        );
        if Scene::STILL.contains(&scene) {
            gains
                .iter_mut()
                .zip(&ours)
                .for_each(|(gains, measure)| gains.push(plain.bytes as f64 / measure.bytes as f64));
        }
        busiest = busiest.max(ours[1].host_time.as_secs_f64() / line_seconds(ours[1].bytes));
    }
    println!(
        "\nstill scenes, geometric mean: streaming {:.2}x fewer bytes, buffered {:.2}x",
        geometric_mean(&gains[0]),
        geometric_mean(&gains[1])
    );
    println!("host time of the buffered target, drawing included: at most {:.1}% of the line time", 100.0 * busiest);
    let lossy = buffered(Scene::Photo, Some(QUALITY));
    let fidelity = psnr(&lossy.picture, &baseline(Scene::Photo).picture);
    println!(
        "the photo at quality {QUALITY}: {} bytes, {:.2} s, {fidelity:.1} dB PSNR, {:.1} ms on the host",
        lossy.bytes,
        line_seconds(lossy.bytes),
        lossy.host_time.as_secs_f64() * 1e3
    );
}
