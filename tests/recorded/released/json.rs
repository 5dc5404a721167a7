//! Compares today's JSON with a release's. Today's may have more keys.

use serde_json::Value;

/// Every key is still there, and every value has the same type.
pub(super) fn assert_same_shape(released: &Value, today: &Value, path: &str) {
    match (released, today) {
        (Value::Object(members), Value::Object(_)) => {
            for (key, member) in members {
                let path = format!("{path}.{key}");
                let now = today.get(key).unwrap_or_else(|| panic!("{path} is gone"));
                assert_same_shape(member, now, &path);
            }
        }
        (Value::Array(items), Value::Array(_)) => {
            for (index, item) in items.iter().enumerate() {
                let path = format!("{path}[{index}]");
                let now = today.get(index).unwrap_or_else(|| panic!("{path} is gone"));
                assert_same_shape(item, now, &path);
            }
        }
        _ => assert!(
            std::mem::discriminant(released) == std::mem::discriminant(today),
            "{path} was {released}, and is {today}"
        ),
    }
}

/// The values are the same too, except under the keys in `wording`, whose text is for people.
pub(super) fn assert_same_values(released: &Value, today: &Value, path: &str, wording: &[&str]) {
    assert_same_shape(released, today, path);
    match released {
        Value::Object(members) => {
            for (key, member) in members {
                if !wording.contains(&key.as_str()) {
                    assert_same_values(member, &today[key], &format!("{path}.{key}"), wording);
                }
            }
        }
        Value::Array(items) => {
            assert_eq!(today.as_array().unwrap().len(), items.len(), "the length of {path}");
            for (index, item) in items.iter().enumerate() {
                assert_same_values(item, &today[index], &format!("{path}[{index}]"), wording);
            }
        }
        _ => assert_eq!(today, released, "{path}"),
    }
}
