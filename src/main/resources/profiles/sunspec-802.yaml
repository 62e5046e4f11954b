title: SunSpec battery with model 802, read only
readings:
  sunspec: true
