pub(super) fn read(_: &mut super::Reader, _: &super::File) {}
