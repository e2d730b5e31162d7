use dwin_ui::Input;
use dwin_ui::knob::Knob;

/// A and B on an Ender's cable as its knob turns clockwise: B falls first.
const CYCLE: [(bool, bool); 4] = [(true, true), (true, false), (false, false), (false, true)];

/// The steps that these changes of level give, one every `period` milliseconds, from just before the clock wraps.
fn steps(mut knob: Knob, period: u32, pulses: impl IntoIterator<Item = i32>) -> Vec<i32> {
    let mut now = u32::MAX - 20;
    let mut place = 0;
    let sample = |pulse: i32| {
        now = now.wrapping_add(period);
        place += pulse;
        let (a, b) = CYCLE[place.rem_euclid(4) as usize];
        if let Some(Input::Turn(steps)) = knob.sample(now, a, b, false) { Some(steps) } else { None }
    };
    [0].into_iter().chain(pulses).filter_map(sample).collect()
}

#[test]
fn detents_follow_the_settings() {
    for (pulses_per_detent, reversed, wanted) in
        [(4, false, vec![1, -1]), (2, true, vec![-1, -1, 1, 1]), (1, false, vec![1, 1, 1, 1, -1, -1, -1, -1])]
    {
        let mut knob = Knob::new();
        knob.pulses_per_detent = pulses_per_detent;
        knob.reversed = reversed;
        assert_eq!(steps(knob, 50, [1, 1, 1, 1, -1, -1, -1, -1]), wanted);
    }
}

#[test]
fn bounces_and_missed_samples_change_no_count() {
    assert_eq!(steps(Knob::new(), 1, [1, -1, 1, -1, 1, 1, -1, 1, 1, 1, -1, 1, 1, 2, 1]), [1, 1]);
}

#[test]
fn acceleration_is_bounded() {
    let mut knob = Knob::new();
    assert_eq!(steps(knob.clone(), 2, [1; 40]), [1; 10]);
    knob.accelerate(true);
    assert_eq!(steps(knob.clone(), 2, [1; 40]).iter().sum::<i32>(), 22);
    assert_eq!(steps(knob.clone(), 1, [1; 4000]).iter().max(), Some(&5));
    assert_eq!(steps(knob, 25, [1; 40]), [1; 10]);
}

#[test]
fn the_button_is_debounced_and_a_long_press_is_not_also_a_short_one() {
    let inputs = |held: &dyn Fn(u32) -> bool| {
        let mut knob = Knob::new();
        (0..2000_u32).filter_map(|time| knob.sample(time.wrapping_sub(110), true, true, held(time))).collect::<Vec<_>>()
    };
    assert_eq!(inputs(&|time| (100..110).contains(&time)), []);
    assert_eq!(
        inputs(&|time| (100..300).contains(&time) && (time % 3 > 0 || (115..285).contains(&time))),
        [Input::Press]
    );
    assert_eq!(inputs(&|time| (100..1500).contains(&time)), [Input::LongPress]);
}
